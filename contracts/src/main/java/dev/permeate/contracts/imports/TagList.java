package dev.permeate.contracts.imports;

import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.Faults;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.ProfileLoader;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tags of a file being imported, with its faults and warnings. */
final class TagList {
    private static final int MAX_WARNINGS = 200;
    private static final int MAX_STEM = 100;
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^A-Za-z0-9_]+");

    private final String file;
    private final Faults faults;
    private final List<Fault> warnings = new ArrayList<>();
    private final List<ImportedTag> tags = new ArrayList<>();
    private final Map<String, ImportedTag> named = new LinkedHashMap<>();

    TagList(String file) {
        this.file = file;
        this.faults = new Faults(file);
    }

    /** @param reader throws IllegalArgumentException with what is wrong in the row */
    void add(int line, Supplier<ImportedTag> reader) {
        if (tags.size() == ProfileLoader.MAX_TAGS) {
            throw new InvalidFileException(
                    file, line, "a profile holds at most " + ProfileLoader.MAX_TAGS + " tags; split the list");
        }
        try {
            tags.add(reader.get());
        } catch (IllegalArgumentException e) {
            fault(line, String.valueOf(e.getMessage()));
        }
    }

    /** For a fault that makes reading on pointless. */
    InvalidFileException refusal(int line, String reason) {
        return new InvalidFileException(file, line, reason);
    }

    Faults faults() {
        return faults;
    }

    void fault(int line, String reason) {
        faults.add(line, reason);
    }

    void warn(int line, String reason) {
        warnings.add(new Fault(file, line, "warning: " + reason));
    }

    /** Gives each tag a name of its own. A label that will do as a name is never displaced by one that was altered. */
    void finish() {
        faults.throwIfAny();
        if (tags.isEmpty()) {
            String reason = warnings.isEmpty()
                    ? "it holds no row with both an address and a name"
                    : "none of its tags can be imported";
            throw new InvalidFileException(Stream.concat(warnings().stream(), Stream.of(new Fault(file, 0, reason)))
                    .toList());
        }
        Set<String> labels = tags.stream().map(ImportedTag::label).collect(Collectors.toSet());
        Map<String, Integer> copies = new HashMap<>();
        for (ImportedTag tag : tags) {
            String stem = stem(tag.label(), tag.source());
            String name = stem;
            while (named.containsKey(name) || (labels.contains(name) && !name.equals(tag.label()))) {
                name = stem.substring(0, Math.min(stem.length(), MAX_STEM)) + "_"
                        + (copies.merge(stem, 1, Integer::sum) + 1);
            }
            if (!name.equals(stem)) {
                warn(tag.line(), "another tag is called " + stem + ", so this one is " + name);
            }
            named.put(name, tag);
        }
    }

    /** By name, in the file's order. */
    Map<String, ImportedTag> named() {
        return named;
    }

    List<Fault> warnings() {
        Stream<Fault> shown =
                warnings.stream().sorted(Comparator.comparingInt(Fault::line)).limit(MAX_WARNINGS);
        int more = warnings.size() - MAX_WARNINGS;
        return (more > 0
                        ? Stream.concat(shown, Stream.of(new Fault(file, 0, "and " + more + " more warnings")))
                        : shown)
                .toList();
    }

    /** @param source its address, which serves if the label has nothing that a name could hold */
    static String stem(String label, String source) {
        if (ProfileLoader.isName(label)) {
            return label;
        }
        String name = words(label);
        if (name.isEmpty()) {
            name = words(source);
        }
        name = name.substring(0, Math.min(name.length(), MAX_STEM));
        return ProfileLoader.isName(name) ? name : "_" + name;
    }

    private static String words(String text) {
        String unaccented = ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("");
        return NOT_IN_A_NAME.matcher(unaccented).replaceAll(" ").strip().replace(' ', '_');
    }
}
