package dev.permeate.gateway.application.access;

/** Makes what a caller wrote fit to stand in the journal. */
public final class JournalText {
    private JournalText() {}

    /** Its beginning, on one line. Half of a surrogate pair, which the cut may leave, is no text either. */
    public static String brief(String text, int maxChars) {
        return text.substring(0, Math.min(text.length(), maxChars)).replaceAll("[\\p{Cntrl}\\p{Cs}]", " ");
    }
}
