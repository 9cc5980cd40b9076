package dev.permeate.contracts.automation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleRulesTest {
    private static final Unit UNIT =
            FleetLoader.parse("units: [{id: a, host: a.example}]").unit("a").orElseThrow();
    private static final RunTarget HOUR = new RunTarget(null, null, 3_600_000L, null);

    private static Schedule daily(String at, String zone) {
        return new Schedule("s", "start", at, null, zone, null, HOUR, null);
    }

    private static List<Instant> times(Schedule schedule, String from, int count) {
        return Stream.iterate(Instant.parse(from), time -> ScheduleRules.firstAfter(schedule, time))
                .skip(1)
                .limit(count)
                .toList();
    }

    @Test
    void aTimeThatSummerTimeSkipsComesAnHourLater() {
        assertThat(times(daily("03:30", "Europe/Athens"), "2027-03-27T00:00:00Z", 3))
                .map(Instant::toString)
                .containsExactly("2027-03-27T01:30:00Z", "2027-03-28T01:30:00Z", "2027-03-29T00:30:00Z");
    }

    @Test
    void aTimeThatComesTwiceInAutumnCountsTheFirstTime() {
        assertThat(times(daily("03:30", "Europe/Athens"), "2026-10-24T00:00:00Z", 3))
                .map(Instant::toString)
                .containsExactly("2026-10-24T00:30:00Z", "2026-10-25T00:30:00Z", "2026-10-26T01:30:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Europe/Athens", "America/Santiago", "America/Nuuk", "Australia/Lord_Howe", "UTC"})
    void aYearHasOneTimeForEachDayAtAnyTimeOfDay(String zone) {
        for (int minute = 15; minute < 24 * 60; minute += 30) {
            LocalTime at = LocalTime.MIDNIGHT.plusMinutes(minute);
            List<Instant> year = times(daily(at.toString(), zone), "2027-01-01T00:00:00Z", 366);

            assertThat(Duration.between(year.get(0), year.get(365))).isEqualTo(Duration.ofDays(365));
        }
    }

    @Test
    void theDaysAreThoseOfItsZone() {
        Schedule schedule =
                new Schedule("s", "start", "00:30:15", List.of(Schedule.Day.MON), "Pacific/Auckland", null, HOUR, null);

        assertThat(times(schedule, "2027-01-01T00:00:00Z", 2))
                .map(Instant::toString)
                .containsExactly("2027-01-03T11:30:15Z", "2027-01-10T11:30:15Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "command": "start", "at": "07:00"                                         | must have a target
            "command": "start", "at": "07:00", "until": {}                            | needs litres
            "command": "start", "at": "07:00", "until": {"litres": 0}                 | above 0
            "command": "start", "at": "07:00", "until": {"duration_millis": 1}        | from 1s to 7d
            "command": "start", "at": "07:00", "until": {"tank_level": 90}            | no tank_level
            "command": "start", "idle_millis": 5000, "until": {"litres": 1}           | Only a flush
            "command": "skip", "at": "07:00"                                          | start or flush
            "command": "flush"                                                        | needs a time
            "command": "flush", "at": "24:00"                                         | needs a time
            "command": "flush", "at": "07:00", "days": []                             | at least one day
            "command": "flush", "at": "07:00", "zone": "Athens"                       | time zone
            "command": "flush", "at": "07:00", "idle_millis": 5000                    | takes no 'at'
            "command": "flush", "idle_millis": 0                                      | from 1s to 365d
            "command": "flush", "at": "07:00", "until": {"litres": 1}                 | takes no 'until'
            "command": "flush", "at": "07:00", "when": "tank_levl < 3"                | 'tank_levl'
            "command": "flush", "at": "07:00", "when": "mode == 2"                    | no scanned tag
            "command": "flush", "at": "07:00", "when": "feed_pressure"                | true or false
            "command": "flush", "at": "07:00", "when": "feed_pressure <"              | when:
            """)
    void aFaultIsNamed(String fields, String fault) throws IOException {
        Schedule schedule = Json.MAPPER.readValue("{\"id\": \"s\", " + fields + "}", Schedule.class);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> ScheduleRules.check(UNIT, schedule))
                .withMessageContaining(fault);
    }
}
