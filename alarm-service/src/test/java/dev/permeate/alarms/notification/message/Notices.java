package dev.permeate.alarms.notification.message;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.AlarmState.Shelving;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.Status;
import java.time.Instant;

public final class Notices {
    public static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private Notices() {}

    public static Notice notice(int number, int severity) {
        return notice(number, severity, "Level is 91");
    }

    public static Notice notice(int number, int severity, String message) {
        return new Notice(
                "e" + number, "aurora", "MY Aurora", "high", Change.ACTIVATED, severity, START, message, "Close it.");
    }

    public static Notice notice(String alarm, Change change, int severity) {
        return new Notice("e1", "aurora", "MY Aurora", alarm, change, severity, START, "Level is 91", "Close it.");
    }

    public static AlarmState state(
            String alarm, int severity, boolean active, boolean acked, Shelving shelving, boolean suppressed) {
        return new AlarmState(
                alarm,
                "aurora",
                "e1",
                true,
                active,
                acked,
                false,
                shelving,
                null,
                suppressed,
                true,
                Status.GOOD,
                severity,
                "Level is 91",
                "Close it.",
                null,
                null,
                null,
                null);
    }
}
