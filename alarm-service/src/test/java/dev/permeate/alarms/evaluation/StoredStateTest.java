package dev.permeate.alarms.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.bus.units.UnreadableStateException;
import dev.permeate.contracts.message.AlarmAction.Kind;
import dev.permeate.contracts.message.AlarmReply;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The shape of the stored record, and what happens when it cannot be read. */
class StoredStateTest {
    private static final String ALARM = """
            {"id": "high", "unit": "aurora", "event_id": "alarm:aurora:high:7:1", "enabled": true, "active": true,
             "acked": true, "confirmed": true, "shelving": "timed", "shelved_until": "2030-01-01T01:00:00Z",
             "suppressed": false, "retain": true, "quality": "Good", "severity": 700, "message": "Level is 90",
             "advice": "", "active_since": "2030-01-01T00:00:00Z", "changed": "2030-01-01T00:00:01Z",
             "user": "skipper", "comment": "Seen", "comment_by": "skipper", "comment_at": "2030-01-01T00:00:01Z"}""";
    private static final String EPISODE = """
            {"start": 7, "last": 1, "cleared": "2030-01-01T00:00:02Z", "values": {"level": "90"}}""";
    private static final String COUNTDOWN = """
            {"since": "2030-01-01T00:00:03Z", "blind_since": "2030-01-01T00:00:04Z"}""";
    private static final String UNCHANGED = """
            {"level": {"value": 90, "changed": "2030-01-01T00:00:05Z", "seen": "2030-01-01T00:00:06Z",
                       "watched_millis": 1000}}""";

    /** Every field of format 1 is set. Add to it if a field is added, and change nothing that is there. */
    private static final String FORMAT_1 = """
            {"v": 1, "unit": "aurora", "time": "2030-01-01T00:00:00Z", "alarms": [%1$s],
             "memory": {"v": 1, "newest": "2030-01-01T00:00:07Z",
               "commands": {"stop_waiting": true, "command_failed": true},
               "stillness": %4$s, "episodes": {"high": %2$s}, "countdowns": {"high": %3$s},
               "answers": [{"id": "a1", "deadline": "2030-01-01T00:00:08Z", "result": "Bad", "reason": "Why"}],
               "backfill": {"from": "2029-12-31T00:00:00Z", "scanned": "2029-12-31T00:00:09Z", "stillness": %4$s,
                            "alarms": [{"state": %1$s, "episode": %2$s, "countdown": %3$s}]},
               "automation": {"schedule_missed": "Missed",
                 "lay_up": {"reported": "2029-01-01T00:00:00Z", "from": "2029-01-01T00:00:01Z", "until": "2029-02-01T00:00:00Z"}},
               "duty": "running"}}""".formatted(ALARM, EPISODE, COUNTDOWN, UNCHANGED);

    private final Boat boat = Boat.tank("when: level > limit").level(90).scan(2);

    private static UnitAlarms parse(String json) throws UnreadableMessageException {
        return Topic.ALARMS.read(json.getBytes(StandardCharsets.UTF_8));
    }

    private static String withNewerMemory(String json) {
        return json.replaceFirst("(\"memory\": ?\\{\"v\": ?)1", "$12");
    }

    @Test
    void everyFieldOfFormatOneIsReadAndWrittenBack() throws UnreadableMessageException, IOException {
        UnitAlarms again = StoredAlarms.write("aurora", StoredAlarms.read(parse(FORMAT_1), Boat.START), Boat.START);

        assertThat(Json.MAPPER.readTree(Json.write(again))).isEqualTo(Json.MAPPER.readTree(FORMAT_1));
    }

    @Test
    void aMemoryOfANewerFormatIsRefused() {
        assertThatThrownBy(() -> StoredAlarms.read(parse(withNewerMemory(FORMAT_1)), Boat.START))
                .isInstanceOf(UnreadableStateException.class)
                .hasMessageContaining("a newer release stored it in format 2");
    }

    @Test
    void theLossIsJournalledAndAnAlarmThatWasShelvedIsRaisedAgain() {
        boat.act(Kind.ACKNOWLEDGE);
        boat.act(Kind.SHELVE);
        int before = boat.journal.size();

        boat.restartOn(json -> json.substring(0, 20)).scan(1);

        assertThat(since(before))
                .containsExactly("alarm_state_lost activated", "alarm_state_lost removed", "high activated");
        assertThat(boat.journal.get(before).message()).contains("acknowledgements and shelving were lost");
        assertThat(boat.high().shelving()).isEqualTo(AlarmState.Shelving.UNSHELVED);
        assertThat(boat.act(Kind.ACKNOWLEDGE)).isEqualTo(AlarmReply.GOOD);
    }

    @Test
    void anActiveAlarmThatCanStillBeMadeOutIsEndedInTheJournal() {
        int before = boat.journal.size();

        boat.restartOn(StoredStateTest::withNewerMemory).scan(1);

        assertThat(since(before))
                .containsExactly(
                        "high removed", "alarm_state_lost activated", "alarm_state_lost removed", "high activated");
        assertThat(boat.journal).map(Event::id).doesNotHaveDuplicates();
    }

    private List<String> since(int events) {
        return boat.changes().subList(events, boat.journal.size());
    }
}
