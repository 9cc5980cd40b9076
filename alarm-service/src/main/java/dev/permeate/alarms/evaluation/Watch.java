package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.message.AlarmState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the service keeps of one unit. It is never changed in place.
 */
public final class Watch {
    /** Those that the tracks were last judged by; null until the first input after it is made or restored. */
    final @Nullable Rules rules;

    final Reception reception;
    final Dating dating;
    final Track live;
    final @Nullable Stretch backfill;
    final List<Answer> answers;
    final Duty duty;

    Watch(
            @Nullable Rules rules,
            Reception reception,
            Dating dating,
            Track live,
            @Nullable Stretch backfill,
            List<Answer> answers,
            Duty duty) {
        this.rules = rules;
        this.reception = reception;
        this.dating = dating;
        this.live = live;
        this.backfill = backfill;
        this.answers = answers;
        this.duty = duty;
    }

    /** A unit that has never been seen. */
    public static Watch begin(Instant now) {
        return begin(List.of(), now);
    }

    static Watch begin(List<Alarm> alarms, Instant now) {
        Track live = new Track(Evidence.awaited(null, CommandFacts.NONE, Map.of()), alarms);
        return new Watch(null, Reception.from(now), Dating.after(null), live, null, List.of(), Duty.IDLE);
    }

    /** After the clock has stepped, with no time passing. Backfill goes by its scans' dates alone, and so stays. */
    public Watch movedBy(Duration step, Instant now) {
        return new Watch(
                rules,
                reception.movedBy(step),
                dating.movedBy(step, now),
                live.movedBy(step),
                backfill,
                answers.stream().map(answer -> answer.movedBy(step)).toList(),
                duty);
    }

    Watch removed(Track kept) {
        return new Watch(rules, reception, dating, kept, backfill, answers, Duty.REMOVED);
    }

    public List<AlarmState> alarms() {
        return live.alarms().stream().map(Alarm::state).toList();
    }
}
