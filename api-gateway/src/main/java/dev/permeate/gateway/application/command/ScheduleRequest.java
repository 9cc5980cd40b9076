package dev.permeate.gateway.application.command;

import dev.permeate.contracts.automation.ScheduleRules;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.gateway.application.live.Until;
import java.time.DayOfWeek;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A schedule as a caller asks for it. It has either a time in {@code at} or, for a flush, {@code idle}.
 *
 * @param command start or flush
 * @param at the local time, such as 07:00 or 19:30:15
 * @param days such as mon or Monday; every day if left out
 * @param zone such as Europe/Athens; UTC if left out
 * @param idle how long after the end of the last run, such as 5d
 * @param until the target, which a start must have
 * @param when a condition on the latest scan; unless it holds, nothing starts
 */
@Schema(additionalProperties = Schema.False.class)
public record ScheduleRequest(
        String command,
        @Nullable String at,
        @Nullable List<String> days,
        @Nullable String zone,
        @Nullable String idle,
        @Nullable Until until,

        @Schema(maxLength = ScheduleRules.MAX_CONDITION_CHARS) @Nullable
        String when) {
    private static final Pattern ONE_DIGIT_HOUR = Pattern.compile("^(\\d):");

    /** @throws IllegalArgumentException if a day or a duration cannot be read. The rest is for {@link ScheduleRules} */
    Schedule toSchedule(String id) {
        return new Schedule(
                id,
                command,
                at == null ? null : ONE_DIGIT_HOUR.matcher(at).replaceFirst("0$1:"),
                days == null
                        ? null
                        : days.stream().map(ScheduleRequest::day).sorted().toList(),
                zone == null && at != null && idle == null ? "UTC" : zone,
                idle == null ? null : Durations.parse(idle).toMillis(),
                until == null ? null : until.toTarget(),
                when);
    }

    private static Schedule.Day day(String text) {
        for (DayOfWeek weekday : DayOfWeek.values()) {
            Schedule.Day day = Schedule.Day.valueOf(weekday.name().substring(0, 3));
            if (text.equalsIgnoreCase(day.name()) || text.equalsIgnoreCase(weekday.name())) {
                return day;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a day such as mon or Monday");
    }
}
