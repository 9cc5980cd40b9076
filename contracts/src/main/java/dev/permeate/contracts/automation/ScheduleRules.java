package dev.permeate.contracts.automation;

import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.profile.Tag;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Checks a schedule, and works out its times. */
public final class ScheduleRules {
    public static final int MAX_SCHEDULES = 32;
    public static final int MAX_CONDITION_CHARS = 1000;
    public static final Duration MIN_IDLE = Duration.ofSeconds(1);
    public static final Duration MAX_IDLE = Duration.ofDays(365);

    private static final Pattern ID = Pattern.compile("[A-Za-z0-9_-]{1,64}");
    private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d)?");

    private ScheduleRules() {}

    /**
     * Whether the fleet file allows schedules is a separate matter.
     *
     * @throws IllegalArgumentException with the reason, unless the unit could follow that schedule
     */
    public static void check(Unit unit, Schedule schedule) {
        require(ID.matcher(schedule.id()).matches(), "A schedule's id has up to 64 letters, digits, - and _");
        if (schedule.command().equals(Command.START)) {
            require(unit.profile().commands().contains(Command.START), "This unit has no command 'start'");
            require(schedule.idleMillis() == null, "Only a flush can have 'idle'. Give a start a time in 'at'");
            RunTarget until = schedule.until();
            if (until == null) {
                throw new IllegalArgumentException("A scheduled start must have a target in 'until'");
            }
            TargetRules.check(unit, until);
        } else {
            require(schedule.command().equals(Command.FLUSH), "A schedule's command is start or flush");
            require(unit.profile().offeredCommands().contains(Command.FLUSH), "This unit has no command 'flush'");
            require(unit.profile().stopsRuns(), "The profile needs 'runs' and a stop before a flush can be scheduled");
            require(schedule.until() == null, "A flush ends by itself, and takes no 'until'");
        }
        checkTimes(schedule);
        if (schedule.when() != null) {
            condition(unit, schedule.when());
        }
    }

    private static void checkTimes(Schedule schedule) {
        Long idle = schedule.idleMillis();
        if (idle != null) {
            require(
                    schedule.at() == null && schedule.days() == null && schedule.zone() == null,
                    "A schedule with 'idle' takes no 'at', 'days' or 'zone'");
            require(
                    idle >= MIN_IDLE.toMillis() && idle <= MAX_IDLE.toMillis(),
                    "idle must be from " + Durations.format(MIN_IDLE) + " to " + Durations.format(MAX_IDLE));
            return;
        }
        require(
                schedule.at() != null && TIME.matcher(schedule.at()).matches(),
                "A schedule needs a time in 'at', such as 07:00 or 19:30:15");
        List<Schedule.Day> days = schedule.days();
        require(
                days == null || (!days.isEmpty() && Set.copyOf(days).size() == days.size()),
                "'days' must name at least one day, and each once. Leave it out for every day");
        try {
            zone(schedule);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("'zone' must be the name of a time zone, such as Europe/Athens", e);
        }
    }

    /**
     * Compiles a schedule's {@code when}, which sees the unit's scanned and derived tags, its inputs and its parameters.
     *
     * @throws IllegalArgumentException with the reason, if it is no such condition
     */
    public static Expression condition(Unit unit, String source) {
        require(
                source.length() <= MAX_CONDITION_CHARS,
                "when: it is longer than " + MAX_CONDITION_CHARS + " characters");
        try {
            CelExpression condition = CelExpression.parse(source);
            require(condition.watched().isEmpty(), "seconds_unchanged is for alarms only");
            ValueKind kind = condition.check(name -> kind(unit, name), reason -> require(false, reason));
            require(kind.fits(ValueKind.BOOL), "it must be true or false, but this is " + kind.description());
            return condition;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("when: " + e.getMessage(), e);
        }
    }

    private static ValueKind kind(Unit unit, String name) {
        Tag tag = unit.profile().tags().get(name);
        Object parameter = unit.parameters().get(name);
        if (tag != null && tag.scan()) {
            return ValueKind.of(tag.type());
        } else if (parameter != null) {
            return ValueKind.ofValue(parameter);
        } else if (unit.inputs().containsKey(name)) {
            return ValueKind.ofValue(0.0);
        }
        require(
                unit.profile().derived().containsKey(name),
                "the unit has no scanned tag, input or parameter '" + name + "'");
        return ValueKind.UNKNOWN;
    }

    /**
     * The first time of a schedule with {@code at} that is later than the given one. Each local date has one at most. A
     * time that summer time skips comes an hour later, and one that comes twice in autumn counts the first time.
     */
    public static Instant firstAfter(Schedule schedule, Instant after) {
        ZoneId zone = zone(schedule);
        LocalTime at = LocalTime.parse(Objects.requireNonNull(schedule.at()));
        List<Schedule.Day> days = schedule.days();
        // A time that summer time skips may be pushed past midnight, so the search begins a day early.
        for (LocalDate date = after.atZone(zone).toLocalDate().minusDays(1); ; date = date.plusDays(1)) {
            Instant time = ZonedDateTime.of(date, at, zone).toInstant();
            Schedule.Day day = Schedule.Day.valueOf(date.getDayOfWeek().name().substring(0, 3));
            if (time.isAfter(after) && (days == null || days.isEmpty() || days.contains(day))) {
                return time;
            }
        }
    }

    /** Such as "start at 07:00 Europe/Athens on mon, thu until 200 litres, when tank_level < 60". */
    public static String describe(Schedule schedule) {
        StringBuilder text = new StringBuilder(schedule.command());
        if (schedule.idleMillis() != null) {
            text.append(" after ")
                    .append(Durations.format(Duration.ofMillis(schedule.idleMillis())))
                    .append(" idle");
        } else {
            text.append(" at ")
                    .append(schedule.at())
                    .append(' ')
                    .append(zone(schedule).getId());
        }
        if (schedule.days() != null) {
            text.append(schedule.days().stream().map(Schedule.Day::text).collect(Collectors.joining(", ", " on ", "")));
        }
        if (schedule.until() != null) {
            text.append(" until ").append(TargetRules.describe(schedule.until()));
        }
        return text + (schedule.when() == null ? "" : ", when " + schedule.when());
    }

    /** UTC unless the schedule names another. */
    public static ZoneId zone(Schedule schedule) {
        return ZoneId.of(Objects.requireNonNullElse(schedule.zone(), "UTC"));
    }

    private static void require(boolean rule, String otherwise) {
        if (!rule) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
