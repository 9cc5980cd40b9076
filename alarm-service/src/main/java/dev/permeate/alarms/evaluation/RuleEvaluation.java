package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.condition.Outcome;
import dev.permeate.alarms.condition.Stimulus;
import dev.permeate.alarms.condition.Stimulus.Signal;
import dev.permeate.alarms.observation.CommandFacts;
import dev.permeate.alarms.observation.ExpressionScope;
import dev.permeate.alarms.observation.ExpressionScope.Verdict;
import dev.permeate.alarms.observation.UnitObservation;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Evaluates a unit's rules for one input: takes in the new values, evaluates the rules that they affect, and ends the
 * delays that are due.
 */
final class RuleEvaluation {
    private final Rules rules;
    private final AlarmChanges changes;
    private ExpressionScope scope;
    private boolean checkpoint;

    RuleEvaluation(Rules rules, EvaluatedAlarms evaluated, boolean historical) {
        this.rules = rules;
        this.changes = new AlarmChanges(evaluated.alarms(), historical);
        // Backfill says nothing of the disk or of schedules.
        this.scope = new ExpressionScope(
                evaluated.observation(), historical ? rules.unit().parameters() : rules.parameters());
    }

    UnitObservation observation() {
        return scope.observation();
    }

    EvaluatedAlarms evaluated() {
        return new EvaluatedAlarms(observation(), changes.alarms());
    }

    List<Message> events() {
        return changes.events();
    }

    /** Whether anything has changed that must survive a restart. */
    boolean mustStore() {
        return checkpoint || changes.changed();
    }

    /** Brings the alarms in line with rules that are new or may have been edited, and evaluates them all. */
    void adoptRules(Instant at) {
        changes.align(
                rules, new ExpressionScope(UnitObservation.awaited(null, null, Map.of()), scope.parameters()), at);
        for (int index = 0; index < rules.all().size(); index++) {
            evaluate(index, at, at);
        }
    }

    /** @param gapExcused a gap before this scan does not count as a lost link */
    void scan(Snapshot snapshot, Instant at, boolean gapExcused) {
        Duration staleAfter = rules.unit().staleAfter();
        Instant previous = observation().scanned();
        if (observation().phase() == UnitObservation.Phase.SCANNING
                && previous != null
                && at.isAfter(previous.plus(staleAfter))) {
            fallSilent(previous.plus(staleAfter), previous, gapExcused);
        }
        // A delay that ends at the very moment of a scan is decided by that scan's values, not by the old ones.
        runOutDelays(at.minusMillis(1));
        expireShelves(at);
        observe(observation().withScan(snapshot, at, rules.watched(), staleAfter), at, at);
    }

    /** @param since from when the link counts as lost if it was never seen up */
    void fallSilent(Instant at, Instant since, boolean excused) {
        runOutDelays(at);
        observe(observation().silent(excused), at, since);
    }

    /**
     * Takes in the orchestrator's facts. They can be far newer than scans that are still waiting to be read, so their
     * time advances only the delays of the rules that use them.
     */
    void commands(CommandFacts facts, Instant at) {
        int[] touched = IntStream.range(0, rules.all().size())
                .filter(index -> Rules.reads(rule(index), AlarmRule.STOP_WAITING)
                        || Rules.reads(rule(index), AlarmRule.COMMAND_FAILED))
                .toArray();
        Arrays.stream(touched).forEach(index -> runOutDelay(index, at.minusMillis(1)));
        scope = new ExpressionScope(observation().withCommands(facts), scope.parameters());
        Arrays.stream(touched).forEach(index -> evaluate(index, at, at));
        checkpoint = true;
    }

    /** @param unitTime the present on the clock of the unit's scans */
    Outcome act(int index, Stimulus.Action action, Alarm.Cause cause, Instant unitTime) {
        Outcome outcome = changes.apply(index, rule(index), action, cause, messageText());
        if (outcome instanceof Outcome.Changed && action.kind() == AlarmAction.Kind.ENABLE) {
            expireShelves(cause.time());
            evaluate(index, unitTime, unitTime);
        }
        return outcome;
    }

    void runOutDelays(Instant until) {
        for (int index = 0; index < rules.all().size(); index++) {
            runOutDelay(index, until);
        }
    }

    void expireShelves(Instant until) {
        for (int index = 0; index < rules.all().size(); index++) {
            Instant end = changes.get(index).state().shelvedUntil();
            if (end != null && !end.isAfter(until)) {
                signal(index, Signal.SHELF_EXPIRED, end);
            }
        }
    }

    private void runOutDelay(int index, Instant until) {
        RunningDelay runningDelay = changes.get(index).runningDelay();
        if (runningDelay != null && runningDelay.pausedSince() == null) {
            Instant due = runningDelay.since().plus(delay(index));
            if (!due.isAfter(until)) {
                evaluate(index, due, due);
            }
        }
    }

    private void observe(UnitObservation next, Instant at, Instant lostSince) {
        UnitObservation earlier = observation();
        scope = new ExpressionScope(next, scope.parameters());
        checkpoint |= next.passedCheckpoint(earlier);
        boolean linkJustLost = Boolean.FALSE.equals(next.linkUp()) && !Boolean.FALSE.equals(earlier.linkUp());
        for (int index = 0; index < rules.all().size(); index++) {
            AlarmRule rule = rule(index);
            if (linkJustLost && rule.when().names().contains(AlarmRule.LINK_UP)) {
                // The link was lost at its last good scan, though that shows only now.
                evaluate(index, at, Objects.requireNonNullElse(next.lastGood(), lostSince));
            } else if (next.phase() != earlier.phase()
                    || next.differsFor(rule.when(), earlier)
                    || next.differsFor(rule.clearWhen(), earlier)
                    || next.differsFor(rule.suppressWhen(), earlier)) {
                evaluate(index, at, at);
            } else {
                runOutDelay(index, at);
            }
            if (changes.get(index).awaitsValue()) {
                changes.set(index, changes.get(index).filledIn(rule, messageText()));
            }
        }
    }

    /** @param onDelayStart when an on delay that is not running yet counts from */
    private void evaluate(int index, Instant at, Instant onDelayStart) {
        AlarmState state = changes.get(index).state();
        if (!state.enabled()) {
            return;
        }
        Verdict verdict = state.active() ? scope.clears(rule(index)) : scope.activates(rule(index));
        if (!verdict.known() && observation().phase() == UnitObservation.Phase.AWAITED) {
            return;
        }
        Status suppressionQuality = evaluateSuppression(index, at);
        Alarm alarm = changes.get(index).withQuality(verdict.known() ? suppressionQuality : verdict.quality());
        RunningDelay runningDelay = alarm.runningDelay();
        if (!verdict.holds()) {
            // While the inputs are bad an on delay is paused, but an off delay starts again: an alarm clears only after
            // its cause has been seen to be gone for the whole delay.
            boolean waits = !verdict.known() && !state.active();
            changes.set(index, alarm.withRunningDelay(waits && runningDelay != null ? runningDelay.paused(at) : null));
            return;
        }
        Duration delay = delay(index);
        RunningDelay running = runningDelay == null
                ? RunningDelay.from(state.active() ? at : onDelayStart)
                : runningDelay.resumed(at, delay);
        changes.set(index, alarm.withRunningDelay(running));
        if (!running.since().plus(delay).isAfter(at)) {
            signal(index, state.active() ? Signal.CLEAR : Signal.ACTIVATE, at);
        }
    }

    /** @return the quality of its inputs; while they are bad, suppression stays as it is */
    private Status evaluateSuppression(int index, Instant at) {
        Expression suppressWhen = rule(index).suppressWhen();
        boolean suppressed = changes.get(index).state().suppressed();
        if (suppressWhen == null && !suppressed) {
            return Status.GOOD;
        }
        Verdict flips = suppressWhen == null ? Verdict.YES : scope.is(!suppressed, suppressWhen);
        if (flips.holds()) {
            signal(index, suppressed ? Signal.UNSUPPRESS : Signal.SUPPRESS, at);
        }
        return flips.quality();
    }

    private void signal(int index, Signal signal, Instant at) {
        changes.apply(index, rule(index), signal, Alarm.Cause.process(at), messageText());
    }

    private MessageText messageText() {
        return new MessageText(scope, rules.unit().profile().tags());
    }

    private Duration delay(int index) {
        return rules.delay(index, changes.get(index));
    }

    private AlarmRule rule(int index) {
        return rules.all().get(index);
    }
}
