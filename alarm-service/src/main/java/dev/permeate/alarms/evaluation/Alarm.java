package dev.permeate.alarms.evaluation;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.permeate.alarms.condition.Condition;
import dev.permeate.alarms.condition.Outcome;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One alarm of one unit: its public state, and what the service needs to go on evaluating it.
 *
 * @param episode null until its first event
 * @param runningDelay the on delay if it is inactive, the off delay if it is active
 */
record Alarm(
        AlarmState state,
        @Nullable Episode episode,
        @JsonProperty("countdown") @Nullable RunningDelay runningDelay) {

    /** Who caused a change, and when. */
    record Cause(
            Instant time,
            @Nullable String operator,
            @Nullable String comment) {
        static Cause process(Instant time) {
            return new Cause(time, null, null);
        }
    }

    private record Words(int severity, String message, String advice) {}

    private record Latest(
            @Nullable String eventId,
            @Nullable Instant activeSince,
            @Nullable Instant changed,
            @Nullable String user,
            Comment comment) {}

    private record Comment(
            @Nullable String text,
            @Nullable String by,
            @Nullable Instant at) {
        static final Comment NONE = new Comment(null, null, null);
    }

    static Alarm initial(String unit, AlarmRule rule, String message) {
        Words words = new Words(rule.severity(), message, rule.advice());
        Latest none = new Latest(null, null, null, null, Comment.NONE);
        Status waiting = Status.BAD_WAITING_FOR_INITIAL_DATA;
        return new Alarm(state(rule.id(), unit, Condition.INITIAL, waiting, words, none), null, null);
    }

    Condition condition() {
        return new Condition(
                state.enabled(),
                state.active(),
                state.acked(),
                state.confirmed(),
                state.suppressed(),
                state.shelving(),
                state.shelvedUntil());
    }

    boolean hadEvent(String eventId) {
        return episode != null && episode.includes(state, eventId);
    }

    /** Whether its latest activation covers that moment. */
    boolean wasActiveAt(Instant time) {
        Instant since = state.activeSince();
        Instant cleared = episode == null ? null : episode.cleared();
        return since != null && !since.isAfter(time) && (state.active() || (cleared != null && cleared.isAfter(time)));
    }

    Alarm withRunningDelay(@Nullable RunningDelay next) {
        return Objects.equals(next, runningDelay) ? this : new Alarm(state, episode, next);
    }

    Alarm withQuality(Status quality) {
        return quality == state.quality() ? this : showing(condition(), quality, words());
    }

    /** Made inactive, without an event in the journal. */
    Alarm inactive() {
        return showing(condition().withActive(false), state.quality(), words()).withRunningDelay(null);
    }

    /**
     * The alarm under a rule that may have been edited. One that has been raised keeps the message that it was raised
     * with.
     */
    Alarm under(AlarmRule rule, String outline) {
        Condition condition = rule.confirm() ? condition() : condition().withConfirmed(true);
        Words words =
                new Words(rule.severity(), state.activeSince() == null ? outline : state.message(), rule.advice());
        return showing(condition, state.quality(), words);
    }

    boolean awaitsValue() {
        return MessageText.awaitsValue(state.message());
    }

    /** Puts the present values into its message, wherever a value is still missing. */
    Alarm filledIn(AlarmRule rule, MessageText text) {
        MessageText.Filled filled = text.fill(rule.message(), episode == null ? null : episode.values());
        Words words = new Words(state.severity(), filled.text(), state.advice());
        return new Alarm(state, episode == null ? null : episode.withValues(filled.values()), runningDelay)
                .showing(condition(), state.quality(), words);
    }

    /**
     * After a step of the clock. The episode and {@code activeSince} stay as the journal has them. The time of the last
     * change follows a step back, because no later event may be dated before it.
     */
    Alarm movedBy(Duration step) {
        Instant shelvedUntil = state.shelvedUntil();
        Instant changed = state.changed();
        Condition condition =
                condition().withShelf(state.shelving(), shelvedUntil == null ? null : shelvedUntil.plus(step));
        Latest latest = new Latest(
                state.eventId(),
                state.activeSince(),
                changed != null && step.isNegative() ? changed.plus(step) : changed,
                state.user(),
                comment());
        return new Alarm(
                state(state.id(), state.unit(), condition, state.quality(), words(), latest),
                episode,
                runningDelay == null ? null : runningDelay.movedBy(step));
    }

    /** Whether it is as if nothing had ever happened to it. */
    boolean atRest() {
        return condition().equals(Condition.INITIAL);
    }

    /** The alarm after a change. Its events stay in order of time, even if the scan is older than the last event. */
    Alarm after(Outcome.Changed outcome, Cause cause, boolean historical) {
        Change change = outcome.change();
        Instant previous = state.changed();
        Instant time = previous != null && previous.isAfter(cause.time()) ? previous : cause.time();
        Episode next = episode == null || change == Change.ACTIVATED
                ? Episode.after(episode, time)
                : episode.next(change == Change.CLEARED ? time : null);
        Latest latest = new Latest(
                next.eventId(state, historical),
                change == Change.ACTIVATED ? time : state.activeSince(),
                time,
                cause.operator() == null ? state.user() : cause.operator(),
                commentAfter(outcome, cause));
        Condition condition = outcome.condition();
        boolean delayStands = condition.enabled() && condition.active() == state.active();
        return new Alarm(
                state(state.id(), state.unit(), condition, state.quality(), words(), latest),
                next,
                delayStands ? runningDelay : null);
    }

    /** A new activation drops the old comment, unless the alarm is shelved, when the comment may give the reason. */
    private Comment commentAfter(Outcome.Changed outcome, Cause cause) {
        if (cause.comment() != null) {
            return new Comment(cause.comment(), cause.operator(), cause.time());
        }
        boolean newActivation =
                outcome.change() == Change.ACTIVATED && state.shelving() == AlarmState.Shelving.UNSHELVED;
        return newActivation ? Comment.NONE : comment();
    }

    /** The alarm as it was at that time. Backfill starts from this, so that it does not repeat a live activation. */
    Alarm asOf(Instant time) {
        boolean active = wasActiveAt(time);
        Condition condition =
                new Condition(state.enabled(), active, !active, !active, false, AlarmState.Shelving.UNSHELVED, null);
        Latest latest = new Latest(null, active ? state.activeSince() : null, null, null, Comment.NONE);
        Episode asOf = active && episode != null ? new Episode(episode.start(), 0, null, episode.values()) : null;
        return new Alarm(state(state.id(), state.unit(), condition, state.quality(), words(), latest), asOf, null);
    }

    private Words words() {
        return new Words(state.severity(), state.message(), state.advice());
    }

    private Comment comment() {
        return new Comment(state.comment(), state.commentBy(), state.commentAt());
    }

    private Alarm showing(Condition condition, Status quality, Words words) {
        Latest latest = new Latest(state.eventId(), state.activeSince(), state.changed(), state.user(), comment());
        return new Alarm(state(state.id(), state.unit(), condition, quality, words, latest), episode, runningDelay);
    }

    private static AlarmState state(
            String id, String unit, Condition condition, Status quality, Words words, Latest latest) {
        return new AlarmState(
                id,
                unit,
                latest.eventId(),
                condition.enabled(),
                condition.active(),
                condition.acked(),
                condition.confirmed(),
                condition.shelving(),
                condition.shelvedUntil(),
                condition.suppressed(),
                condition.retained(),
                quality,
                words.severity(),
                condition.enabled() && condition.active()
                        ? words.message()
                        : MessageText.withoutAwaited(words.message()),
                words.advice(),
                latest.activeSince(),
                latest.changed(),
                latest.user(),
                latest.comment().text(),
                latest.comment().by(),
                latest.comment().at());
    }
}
