package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.message.AlarmState;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The events of an alarm from one activation up to the next. An event's id is made of the episode's start and the
 * event's number, so the same inputs give the same ids, and an id shows which activation it belongs to.
 *
 * @param start in epoch milliseconds
 * @param last the number of its latest event
 * @param cleared when the alarm went inactive
 * @param values the values that its message was raised with, kept while another value is still missing
 */
record Episode(
        long start,
        int last,
        @Nullable Instant cleared,
        @Nullable Map<String, String> values) {

    /** Two episodes of one alarm never share a start, even within a millisecond. */
    static Episode after(@Nullable Episode previous, Instant at) {
        return new Episode(Math.max(at.toEpochMilli(), previous == null ? 0 : previous.start + 1), 0, null, null);
    }

    Episode next(@Nullable Instant clearedNow) {
        return new Episode(start, last + 1, clearedNow == null ? cleared : clearedNow, values);
    }

    Episode withValues(@Nullable Map<String, String> next) {
        return new Episode(start, last, cleared, next);
    }

    /**
     * An activation has the same id live and in backfill. Later backfill events get an "h", so that their ids differ
     * from those of live events.
     */
    String eventId(AlarmState alarm, boolean historical) {
        return prefix(alarm) + (historical && last > 0 ? "h" : "") + last;
    }

    boolean includes(AlarmState alarm, String eventId) {
        String prefix = prefix(alarm);
        if (!eventId.startsWith(prefix)) {
            return false;
        }
        String number = eventId.substring(prefix.length());
        return number.matches("\\d{1,9}") && Integer.parseInt(number) <= last;
    }

    private String prefix(AlarmState alarm) {
        return "alarm:" + alarm.unit() + ":" + alarm.id() + ":" + start + ":";
    }
}
