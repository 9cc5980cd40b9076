package dev.permeate.contracts.load;

import java.util.regex.Pattern;

/** How a sealed secret looks in a file or a revision. */
public final class SealedText {
    public static final String ENCRYPTED = "sealed:";
    public static final String DIGESTED = "hidden:";

    private static final Pattern SEALED = Pattern.compile(ENCRYPTED + "[\\w-]{39,}|" + DIGESTED + "[\\w-]{16}");

    private SealedText() {}

    public static boolean isSealed(String text) {
        return SEALED.matcher(text).matches();
    }
}
