package dev.permeate.contracts.exports;

import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tags that are being exported, and what is said of those that the file cannot carry. */
final class ExportedTags {
    private static final Pattern FORMULA = Pattern.compile("[=+\\-@].*");

    private final List<Tag> all;
    private final List<String> warnings = new ArrayList<>();

    ExportedTags(Profile profile) {
        all = List.copyOf(profile.tags().values());
        if (!profile.derived().isEmpty()) {
            warnings.add("the derived tags are left out, since they are not in the PLC");
        }
    }

    List<Tag> all() {
        return all;
    }

    /**
     * @param obstacle why the file cannot have a tag; null if it can
     * @throws IllegalArgumentException if it can have none
     */
    List<Tag> without(Function<Tag, @Nullable String> obstacle) {
        List<Tag> kept = new ArrayList<>();
        String first = null;
        for (Tag tag : all) {
            String why = obstacle.apply(tag);
            if (why == null) {
                kept.add(tag);
            } else {
                warn(tag, "is left out: " + why);
                first = first == null ? tag.name() + ": " + why : first;
            }
        }
        if (kept.isEmpty()) {
            throw new IllegalArgumentException(
                    "This kind of file can have none of the profile's tags. For example, " + first + ".");
        }
        return kept;
    }

    void warn(Tag tag, String what) {
        warnings.add(tag.name() + " " + what);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Its label if an import makes its name from that, as it does for a tag that was imported; otherwise its name. */
    static String title(Tag tag, Predicate<String> allowed) {
        return allowed.test(tag.label()) && TagImport.nameFor(tag.label()).equals(tag.name())
                ? tag.label()
                : tag.name();
    }

    /** One line in quotes. A space, which an import drops, keeps a spreadsheet from taking it for a formula. */
    static String quoted(String text) {
        String line = text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ").strip();
        return '"' + (FORMULA.matcher(line).matches() ? " " : "") + line.replace("\"", "\"\"") + '"';
    }

    static boolean isScaled(Tag tag) {
        return tag.scale().compareTo(BigDecimal.ONE) != 0 || tag.offset().signum() != 0;
    }
}
