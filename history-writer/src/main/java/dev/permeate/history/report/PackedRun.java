package dev.permeate.history.report;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.function.Consumer;

/**
 * What the report needs of a run. PostgreSQL sends it as bytes, since a large fleet's year has a million runs and a row
 * for each would take seconds.
 *
 * @param counted false for water that stands for no single run
 * @param tds NaN if it was not measured, as is the flow per PSI
 */
record PackedRun(long started, long ended, boolean counted, double gallons, double seconds, double tds, double flow) {
    static final String SQL = """
            timestamptz_send(started) || timestamptz_send(ended) || boolsend(counted) || float8send(coalesce(gallons, 0))
            || float8send(seconds) || float8send(coalesce(tds_mean, 'NaN')) || float8send(coalesce(flow, 'NaN'))""";

    /** PostgreSQL counts microseconds from then. */
    private static final long EPOCH = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();

    static void readAll(byte[] packed, Consumer<PackedRun> each) {
        ByteBuffer bytes = ByteBuffer.wrap(packed);
        while (bytes.hasRemaining()) {
            each.accept(new PackedRun(
                    EPOCH + bytes.getLong() / 1000,
                    EPOCH + bytes.getLong() / 1000,
                    bytes.get() != 0,
                    bytes.getDouble(),
                    bytes.getDouble(),
                    bytes.getDouble(),
                    bytes.getDouble()));
        }
    }
}
