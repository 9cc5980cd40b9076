package dev.permeate.contracts.address;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The name of a value in an Allen-Bradley Logix controller, such as {@code Program:Main.Tank[2].Level}.
 *
 * @param bit set if it names one bit of an integer, as {@code Status.3} does
 */
public record LogixAddress(List<Member> members, @Nullable Integer bit) {
    private static final int MAX_CHARACTERS = 200;
    private static final Pattern BIT = Pattern.compile("\\d{1,2}");
    private static final Pattern MEMBER =
            Pattern.compile("([A-Za-z_]\\w*(?::\\w+){0,2})(?:\\[(\\d{1,9}(?:, ?\\d{1,9}){0,2})])?");

    /** @param indexes of an array's element, one for each dimension */
    public record Member(String name, List<Integer> indexes) {}

    /** @throws IllegalArgumentException with the reason, if there is no such address */
    public static LogixAddress parse(String notation) {
        if (notation.length() > MAX_CHARACTERS) {
            throw new IllegalArgumentException("a Logix address has at most " + MAX_CHARACTERS + " characters");
        }
        List<String> parts = new ArrayList<>(List.of(notation.strip().split("\\.", -1)));
        Integer bit =
                parts.size() > 1 && BIT.matcher(parts.get(parts.size() - 1)).matches()
                        ? Integer.valueOf(parts.remove(parts.size() - 1))
                        : null;
        if (bit != null && bit >= Long.SIZE) {
            throw new IllegalArgumentException("there is no " + notation + ": bits run from 0 to 63");
        }
        return new LogixAddress(
                parts.stream().map(part -> member(part, notation)).toList(), bit);
    }

    private static Member member(String text, String notation) {
        Matcher parts = MEMBER.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + notation
                    + "' is no Logix address; expected one such as Count, Program:Main.Level or Tank[2].Level");
        }
        return new Member(
                parts.group(1),
                Stream.ofNullable(parts.group(2))
                        .flatMap(indexes -> Stream.of(indexes.split(", ?", -1)))
                        .map(Integer::valueOf)
                        .toList());
    }
}
