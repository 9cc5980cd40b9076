package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the next page starts. It carries the range, so that a relative one does not drift from page to page.
 *
 * @param purpose what kind of list it belongs to
 * @param position a time, or the number of a bucket
 */
record Cursor(Purpose purpose, Span range, long position, long serial) {
    private static final int BYTES = 1 + 4 * Long.BYTES;

    enum Purpose {
        SCANS('s'),
        BUCKETS('b'),
        EVENTS('e'),
        RUNS('r');

        private final byte mark;

        Purpose(char mark) {
            this.mark = (byte) mark;
        }
    }

    static Optional<Cursor> read(List<String> given, Purpose purpose) {
        return QueryParameters.text("cursor", given).map(text -> parse(text.strip(), purpose));
    }

    /** The {@code next} of a page of events or runs. */
    static @Nullable String after(Slice.@Nullable Position last, Purpose purpose, Slice slice) {
        return last == null ? null : new Cursor(purpose, slice.range(), last.time(), last.serial()).text();
    }

    private static Cursor parse(String text, Purpose purpose) {
        ByteBuffer bytes;
        try {
            bytes = ByteBuffer.wrap(Base64.getUrlDecoder().decode(text));
        } catch (IllegalArgumentException e) {
            throw foreign();
        }
        if (bytes.remaining() != BYTES || bytes.get() != purpose.mark) {
            throw foreign();
        }
        Span range = new Span(bytes.getLong(), bytes.getLong());
        Cursor cursor = new Cursor(purpose, range, bytes.getLong(), bytes.getLong());
        boolean inRange = purpose == Purpose.BUCKETS
                ? cursor.position >= 0
                : cursor.position >= range.from() && cursor.position < range.to();
        if (range.isEmpty() || !range.equals(range.within(Span.ALL)) || !inRange) {
            throw foreign();
        }
        return cursor;
    }

    private static RefusedException foreign() {
        return new Refusal.Invalid("bad_cursor", HistoryFailure.BAD_CURSOR.detail()).exception();
    }

    String text() {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES)
                .put(purpose.mark)
                .putLong(range.from())
                .putLong(range.to())
                .putLong(position)
                .putLong(serial);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
    }
}
