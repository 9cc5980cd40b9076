package dev.permeate.alarms.notification.schedule;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How far a destination has got in one partition of the journal. It is stored as its consumer group's offset and that
 * offset's metadata, here called the note, so the two are always saved together.
 *
 * @param next the oldest event that may still have to be sent
 * @param replayFrom the oldest event of an alarm that is being followed. Events before {@code next} are replayed only
 *     to rebuild the state of those alarms
 */
public record DestinationCheckpoint(long next, long replayFrom, List<FollowUpProgress> followed) {
    /** A stock broker keeps notes of up to 4,096 characters. */
    public static final int MAX_NOTE = 4000;

    private static final int RADIX = 36;
    private static final Pattern NOTE = Pattern.compile("1 ([0-9a-z]{1,12})( .*)?");
    private static final Pattern PROGRESS =
            Pattern.compile(" ([0-9a-z]{1,12}),(-?[0-9a-z]{1,10}),([0-9a-z]{1,5}),([0-9a-z]{0,10})");

    /**
     * How often a target has been told of an alarm, which the journal does not record. If this is lost, the target is
     * told once too often.
     *
     * @param offset of the event that raised or uncovered the alarm
     * @param since when that was, in steady time
     * @param told how often the target has been told
     * @param toldAfter how long after {@code since} it was last told; null if it has not been since then
     */
    record FollowUpProgress(
            long offset, Instant since, int told, @Nullable Duration toldAfter) {}

    static DestinationCheckpoint at(long offset) {
        return new DestinationCheckpoint(offset, offset, List.of());
    }

    /**
     * @param note empty if no alarm was being followed, and in all that release 0.1.0 stored
     * @param clockAhead how far the wall clock is ahead of the steady time
     */
    public static DestinationCheckpoint read(long offset, String note, Duration clockAhead) {
        Matcher whole = NOTE.matcher(note);
        if (!whole.matches()) {
            return at(offset);
        }
        List<FollowUpProgress> followed = new ArrayList<>();
        for (Matcher progress = PROGRESS.matcher(note); progress.find(); ) {
            followed.add(new FollowUpProgress(
                    number(progress.group(1)),
                    Instant.ofEpochMilli(number(progress.group(2))).minus(clockAhead),
                    (int) number(progress.group(3)),
                    progress.group(4).isEmpty() ? null : Duration.ofMillis(number(progress.group(4)))));
        }
        return new DestinationCheckpoint(offset, Math.min(offset, number(whole.group(1))), followed);
    }

    /** The format's version, {@code replayFrom}, and the progress of as many alarms as fit. */
    public String note(Duration clockAhead, int maxCharacters) {
        if (followed.isEmpty() && replayFrom == next) {
            return "";
        }
        StringBuilder note = new StringBuilder("1 " + digits(replayFrom));
        for (FollowUpProgress progress : followed) {
            String text = " "
                    + String.join(
                            ",",
                            digits(progress.offset()),
                            digits(progress.since().plus(clockAhead).toEpochMilli()),
                            digits(progress.told()),
                            progress.toldAfter() == null
                                    ? ""
                                    : digits(progress.toldAfter().toMillis()));
            if (note.length() + text.length() <= maxCharacters) {
                note.append(text);
            }
        }
        return note.toString();
    }

    Optional<FollowUpProgress> progressAt(long offset) {
        return followed.stream().filter(progress -> progress.offset() == offset).findFirst();
    }

    private static long number(String digits) {
        return Long.parseLong(digits, RADIX);
    }

    private static String digits(long number) {
        return Long.toString(number, RADIX);
    }
}
