package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the drill left one unit to do by itself, what the machine did, and what Permeate said of it. Every list is in the
 * order of time.
 *
 * @param samples each change of the simulated machine's phase or counter
 * @param journal the events of the commands that Permeate sent, or left unsent, by itself
 * @param alarms when the journal has each alarm active
 */
public record UnattendedLog(
        List<Booking> bookings,
        List<LockOut> lockOuts,
        List<Sample> samples,
        List<Entry> journal,
        List<Raised> alarms) {

    /**
     * A schedule that the drill saved, under an id that it uses once.
     *
     * @param goal null for a flush
     * @param result as the drill last read it, {@link #UNDECIDED}, or {@link #TOO_LATE}
     */
    public record Booking(String id, Instant due, @Nullable Goal goal, String result) {
        public static final String UNDECIDED = "undecided";

        /** A fault held the request up until its time had passed, so it was saved for the next day. */
        public static final String TOO_LATE = "saved too late";

        public String command() {
            return goal == null ? "flush" : "start";
        }

        String cause() {
            return "schedule:" + id;
        }
    }

    /**
     * @param possible from the first request for it until its end was confirmed
     * @param certain from its confirmation until the first request to end it
     */
    public record LockOut(Span possible, Span certain) {}

    public record Sample(Instant at, Phase phase, double gallons) {}

    public record Entry(
            Instant at,
            String commandId,
            String name,
            String outcome,
            @Nullable String cause,
            String reason) {}

    public record Raised(String alarm, Span active) {}
}
