package dev.permeate.alarms.notification.message;

import java.util.regex.Pattern;

/** Makes users' text fit for a header, a chat message or a log line. */
public final class PlainText {
    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    private PlainText() {}

    public static String line(String text, int maxCharacters) {
        String line = BREAKS.matcher(text).replaceAll(" ").strip();
        return line.codePointCount(0, line.length()) <= maxCharacters
                ? line
                : line.substring(0, line.offsetByCodePoints(0, maxCharacters - 3)) + "...";
    }

    public static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
