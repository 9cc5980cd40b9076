package dev.permeate.contracts.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the no-break spaces that come with text pasted from a web page. They look like spaces, and YAML takes them for
 * letters. They are fine within a name or a comment, so they are named only once a file has some other fault.
 */
final class NoBreakSpaces {
    private static final int MAX_NAMED = 20;
    private static final String SPACE = "[\\u00A0\\u2007\\u202F]";
    private static final Pattern ANY = Pattern.compile(SPACE);
    private static final Pattern WHERE_YAML_NEEDS_A_SPACE =
            Pattern.compile("^[ -]*+" + SPACE + "|[:,{\\[] *+" + SPACE + "|" + SPACE + " *+(?:[:,}\\]#]|$)");

    /** @param inSyntax it stands where it changes what the line means */
    private record Found(int line, char character, boolean inSyntax) {}

    private final List<Found> found = new ArrayList<>();

    NoBreakSpaces(String text) {
        Iterator<String> lines = ANY.matcher(text).find() ? text.lines().iterator() : Collections.emptyIterator();
        for (int number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            Matcher space = ANY.matcher(line);
            if (space.find() && !line.stripLeading().startsWith("#")) {
                found.add(new Found(
                        number,
                        line.charAt(space.start()),
                        WHERE_YAML_NEEDS_A_SPACE.matcher(line).find()));
            }
        }
    }

    /** The faults of the file, with one more for each no-break space that may be their cause. */
    List<Fault> explain(List<Fault> faults) {
        if (faults.isEmpty() || found.isEmpty()) {
            return faults;
        }
        Set<Integer> faulty = faults.stream().map(Fault::line).collect(Collectors.toSet());
        Stream<Fault> named = found.stream()
                .filter(space -> space.inSyntax() || faulty.contains(space.line()))
                .limit(MAX_NAMED)
                .map(space -> new Fault(
                        faults.get(0).file(),
                        space.line(),
                        "this line has a no-break space (U+%04X), which YAML does not take for a space; type it again"
                                .formatted((int) space.character())));
        return Stream.concat(named, faults.stream())
                .distinct()
                .sorted(Comparator.comparingInt(Fault::line))
                .toList();
    }
}
