package dev.permeate.alarms.notification.message;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing to send. */
public sealed interface Notification {

    /** The same on every attempt, so that a receiver can tell a duplicate. */
    String id();

    String headline();

    /** The alarms that it tells of. */
    List<Notice> notices();

    /** That of its worst alarm; 0 if it has none, or only all-clears. */
    default int severity() {
        return notices().stream().mapToInt(Notice::urgency).max().orElse(0);
    }

    /** A list of alarms. */
    sealed interface Summary extends Notification {
        /** More than there are notices if they were too many to list. */
        int count();
    }

    /** An alarm, or its all-clear. */
    record Single(Notice notice) implements Notification {
        @Override
        public String id() {
            return notice.eventId();
        }

        @Override
        public String headline() {
            return notice.headline();
        }

        @Override
        public List<Notice> notices() {
            return List.of(notice);
        }
    }

    /** @param number how often the target has been told before */
    record Reminder(Notice notice, int number) implements Notification {
        @Override
        public String id() {
            return notice.eventId() + ":repeat:" + number;
        }

        @Override
        public String headline() {
            return "Still unacknowledged: " + notice.headline();
        }

        @Override
        public List<Notice> notices() {
            return List.of(notice);
        }
    }

    /** Reminders that fell due together, and are too many to send one by one. */
    record Reminders(List<Reminder> reminders) implements Summary {
        @Override
        public String id() {
            return "reminders:" + reminders.get(0).id() + ":" + count();
        }

        @Override
        public String headline() {
            return "Still unacknowledged: " + count() + " alarms";
        }

        @Override
        public List<Notice> notices() {
            return reminders.stream().map(Reminder::notice).toList();
        }

        @Override
        public int count() {
            return reminders.size();
        }
    }

    /** The alarms of one minute of a flood, as one message. */
    record Digest(List<Notice> notices, int count) implements Summary {
        @Override
        public String id() {
            return "digest:" + notices.get(0).eventId() + ":" + count;
        }

        @Override
        public String headline() {
            int cleared = (int) notices.stream().filter(Notice::allClear).count();
            return "Alarm flood: " + PlainText.count(count - cleared, "more alarm")
                    + (cleared == 0 ? "" : " and " + PlainText.count(cleared, "all-clear"));
        }
    }

    /** The alarms that were found in backfill. */
    record Away(List<Notice> notices, int count) implements Summary {
        @Override
        public String id() {
            return "away:" + notices.get(0).eventId() + ":" + count;
        }

        @Override
        public String headline() {
            Notice worst = Notice.worstFirst(notices).get(0);
            return "While you were away: " + (count == 1 ? "" : count + " alarms, the worst on ") + worst.headline();
        }
    }

    /** @param reason why it ended, as the journal has it */
    record RunEnded(
            String eventId,
            String unit,
            String unitName,
            Instant time,
            String message,
            String runId,
            @Nullable String reason,
            @Nullable String stoppedBy)
            implements Notification {
        @Override
        public String id() {
            return eventId;
        }

        @Override
        public String headline() {
            return unitName + ": " + message;
        }

        @Override
        public List<Notice> notices() {
            return List.of();
        }
    }

    /** @param user who asked for it */
    record Test(String id, String user, Instant time) implements Notification {
        @Override
        public String headline() {
            return "Test from Permeate: notifications reach you here";
        }

        @Override
        public List<Notice> notices() {
            return List.of();
        }
    }
}
