package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;

/**
 * Why a query has no result.
 *
 * @param detail a sentence for whoever asked
 */
public record HistoryFailure(Reason reason, String detail) {
    public static final HistoryFailure BUSY =
            new HistoryFailure(Reason.BUSY, "History is answering as many queries as it can. Try again shortly.");
    public static final HistoryFailure BAD_CURSOR =
            new HistoryFailure(Reason.BAD_CURSOR, "'cursor' must be the 'next' of an earlier page of the same query.");

    private static final int MAX_QUOTED_CHARS = 80;

    /** The text of each is the {@code code} that the API gives. */
    public enum Reason implements Named {
        BAD_PARAMETER,
        BAD_RANGE,
        BAD_CURSOR,
        UNKNOWN_TAG,
        UNKNOWN_UNIT,
        UNKNOWN_ITEM,
        NO_MEMBRANE,
        BUSY,
        HISTORY_UNAVAILABLE,
        INTERNAL_ERROR
    }

    /** Quotes what a caller sent, cut short enough for a detail. */
    public static String quote(String text) {
        return "'" + (text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + "'";
    }
}
