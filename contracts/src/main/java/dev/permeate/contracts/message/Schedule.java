package dev.permeate.contracts.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A start or a flush that Permeate sends by itself. It has either {@code at}, {@code days} and {@code zone}, or, for a
 * flush, {@code idleMillis}.
 *
 * @param command {@code start} or {@code flush}
 * @param at the local time, as {@code 07:00} or {@code 07:00:30}
 * @param days null for every day
 * @param zone such as {@code Europe/Athens}
 * @param idleMillis how long after the end of the last run
 * @param until the target, which a start must have
 * @param when a condition on the latest scan; unless it holds, nothing starts
 */
public record Schedule(
        String id,
        String command,
        @Nullable String at,
        @Nullable List<Day> days,
        @Nullable String zone,
        @Nullable Long idleMillis,
        @Nullable RunTarget until,
        @Nullable String when) {
    public enum Day implements Named {
        MON,
        TUE,
        WED,
        THU,
        FRI,
        SAT,
        SUN
    }
}
