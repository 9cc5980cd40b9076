package dev.permeate.contracts.exports;

import dev.permeate.contracts.profile.Tag;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Gives tags nicknames that CLICK's software accepts. */
final class ClickNames {
    private static final int MAX_CHARACTERS = 24;
    private static final Pattern OTHER_PUNCTUATION = Pattern.compile("[\\p{Punct}\\p{C}&&[^_,]]");
    private static final Set<String> RESERVED = Set.of(
            "acos and asin atan cos deg ln log lro lsh mod or pi rad rro rsh sin sqrt sum tan xor".split(" ", -1));

    private final Set<String> taken = new HashSet<>();

    private ClickNames() {}

    /** By tag name. A tag whose name will do is never displaced by one that had to be altered. */
    static Map<String, String> of(List<Tag> tags, ExportedTags export) {
        ClickNames names = new ClickNames();
        Map<String, String> nicknames = new HashMap<>();
        for (Tag tag : tags) {
            String title = ExportedTags.title(tag, label -> isAllowed(label, tag));
            if (isAllowed(title, tag) && names.take(title)) {
                nicknames.put(tag.name(), title);
            }
        }
        for (Tag tag : tags) {
            if (!nicknames.containsKey(tag.name())) {
                String nickname = names.altered(tag.name());
                nicknames.put(tag.name(), nickname);
                export.warn(tag, "gets the nickname " + nickname + ", to keep within CLICK's rules");
            }
        }
        return nicknames;
    }

    /** The names that begin with _ are CLICK's own, for its system banks and its modules' flags, and may hold any sign. */
    private static boolean isAllowed(String name, Tag tag) {
        boolean system = name.startsWith("_")
                && ClickFiles.address(tag).matches(name.matches("_IO\\d_.*") ? "(X|S[CD])\\d+" : "S[CD]\\d+");
        return !name.isEmpty()
                && name.length() <= MAX_CHARACTERS
                && name.equals(name.strip())
                && ClickFiles.WINDOWS_1252.newEncoder().canEncode(name)
                && (system
                        || (!name.startsWith("_")
                                && !OTHER_PUNCTUATION.matcher(name).find()))
                && !RESERVED.contains(name.toLowerCase(Locale.ROOT));
    }

    private String altered(String name) {
        String stem = name.replaceFirst("^_+", "").isEmpty() ? "tag" : name.replaceFirst("^_+", "");
        for (int copy = 1; ; copy++) {
            String suffix = copy == 1 ? "" : "_" + copy;
            String candidate = stem.substring(0, Math.min(stem.length(), MAX_CHARACTERS - suffix.length())) + suffix;
            if (!RESERVED.contains(candidate.toLowerCase(Locale.ROOT)) && take(candidate)) {
                return candidate;
            }
        }
    }

    private boolean take(String nickname) {
        return taken.add(nickname.toLowerCase(Locale.ROOT));
    }
}
