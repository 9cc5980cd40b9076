package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.packing.Cells;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The stored summaries of one tag in one hour: a format byte, then sixty tallies as {@link Cells}, deflated. */
public final class Minutes {
    static final int PER_HOUR = 60;
    private static final int FORMAT = 1;

    private final long hour;
    private final Cells cells;

    public Minutes(long hour, byte[] stored) {
        if (stored[0] != FORMAT) {
            throw new IllegalStateException("A summary has format " + stored[0] + ", which a newer release wrote");
        }
        this.hour = hour;
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored, 1, stored.length - 1))) {
            cells = new Cells(in.readAllBytes(), PER_HOUR * Tally.CELLS);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Packs an hour's tallies. Scans are only ever added, so an earlier summary with more of them in some minute was
     * made before retention dropped them; that minute stays as it was.
     *
     * @return null if there is nothing to keep or to replace
     */
    public static byte @Nullable [] pack(List<Tally> minutes, @Nullable Minutes earlier) {
        if (earlier == null && minutes.stream().allMatch(Tally::isEmpty)) {
            return null;
        }
        Object[] cells = new Object[PER_HOUR * Tally.CELLS];
        for (int minute = 0; minute < PER_HOUR; minute++) {
            Tally before = new Tally();
            if (earlier != null) {
                earlier.addTo(before, minute);
            }
            Tally now = minutes.get(minute);
            (before.count() > now.count() ? before : now).write(cells, minute * Tally.CELLS);
        }
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        stored.write(FORMAT);
        try (DeflaterOutputStream out = new DeflaterOutputStream(stored)) {
            out.write(Cells.pack(cells));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return stored.toByteArray();
    }

    long start(int minute) {
        return hour + minute * Span.MINUTE;
    }

    Tally tally(int minute) {
        Tally tally = new Tally();
        addTo(tally, minute);
        return tally;
    }

    void addTo(Tally tally, int minute) {
        tally.addWritten(cells, minute * Tally.CELLS, start(minute));
    }
}
