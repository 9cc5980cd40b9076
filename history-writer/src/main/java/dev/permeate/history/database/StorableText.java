package dev.permeate.history.database;

import java.util.regex.Pattern;

/** Finds and replaces what PostgreSQL's text and JSON cannot hold: a NUL, or half of a surrogate pair. */
public final class StorableText {
    private static final Pattern UNSTORABLE = Pattern.compile("[\\x00\\p{Cs}]");

    private StorableText() {}

    public static boolean isStorable(String text) {
        return !UNSTORABLE.matcher(text).find();
    }

    /** Puts the replacement character, U+FFFD, in the place of each. */
    public static String storable(String text) {
        return UNSTORABLE.matcher(text).replaceAll("\uFFFD");
    }
}
