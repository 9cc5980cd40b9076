package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.observation.AutomationFacts;
import dev.permeate.alarms.observation.CommandFacts;
import dev.permeate.alarms.observation.RunStatus;
import dev.permeate.alarms.observation.ScanArrivals;
import dev.permeate.alarms.observation.ScanTimestamps;
import dev.permeate.alarms.observation.UnitObservation;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pure core of the service: a unit's state and one input give its next state and the messages to publish. An
 * instance lives for one input.
 */
public final class Evaluator {
    private final Rules rules;
    private final Instant now;
    private final RuleEvaluation evaluation;
    private final List<Message> outputs = new ArrayList<>();
    private final RunStatus runStatusBefore;
    private ScanArrivals arrivals;
    private ScanTimestamps timestamps;
    private @Nullable BackfillPeriod backfill;
    private List<ActionResult> actionResults;
    private RunStatus runStatus;
    private AutomationFacts automation;
    private boolean store;

    /** @param diskLow Permeate's own disk is low, and this is the unit that carries the alarm for it */
    public Evaluator(Unit unit, MonitoredUnit monitored, boolean diskLow, Instant now) {
        Rules current = monitored.rules != null && monitored.rules.stillApply(unit, diskLow, monitored, now)
                ? monitored.rules
                : null;
        this.rules = current == null ? Rules.of(unit, diskLow, monitored, now) : current;
        this.now = now;
        this.evaluation = new RuleEvaluation(rules, monitored.live, false);
        this.runStatusBefore = monitored.runStatus;
        boolean back = monitored.runStatus == RunStatus.REMOVED;
        // A unit that is back in the fleet file gets a new grace period, since its scans were ignored meanwhile.
        this.arrivals = back ? ScanArrivals.from(now) : monitored.arrivals.activeAt(now);
        this.runStatus = back ? RunStatus.IDLE : monitored.runStatus;
        this.timestamps = monitored.timestamps;
        this.backfill = monitored.backfill;
        this.actionResults = monitored.actionResults;
        this.automation = monitored.automation;
        if (current == null) {
            evaluation.adoptRules(unitTime());
            backfill = backfill == null ? null : Backfill.under(rules, backfill);
        }
    }

    public Transition<MonitoredUnit> snapshot(Snapshot snapshot) {
        ScanTimestamps.Accepted accepted =
                snapshot.link() == Link.UNKNOWN ? null : timestamps.take(snapshot.time(), now);
        if (accepted == null) {
            return transition();
        }
        Instant at = accepted.at();
        evaluation.scan(snapshot, at, arrivals.excusesGapUntil(at));
        arrivals = arrivals.scan(at, snapshot.link(), rules.unit().staleAfter(), now);
        timestamps = accepted.timestamps();
        boolean stopWaiting = Boolean.TRUE.equals(evaluation.observation().value(AlarmRule.STOP_WAITING));
        runStatus = runStatus.after(snapshot, rules.unit().profile().runs(), stopWaiting);
        return transition();
    }

    public Transition<MonitoredUnit> backfill(Snapshot snapshot) {
        Transition<BackfillPeriod> step =
                Backfill.scan(rules.forBackfill(), backfill, evaluation.evaluated(), snapshot);
        backfill = step.state();
        store |= step.store();
        outputs.addAll(step.outputs());
        return transition();
    }

    public Transition<MonitoredUnit> operation(Operation operation) {
        CommandFacts facts = new CommandFacts(operation.stopWaiting(), operation.commandFailed());
        if (!facts.equals(evaluation.observation().commands())) {
            evaluation.commands(facts, timestamps.present(operation.time(), now));
        }
        if (operation.stopWaiting()) {
            runStatus = RunStatus.RUNNING;
        }
        automation = automation.after(operation.automationOrNone(), now);
        return automation.equals(rules.automation()) ? transition() : underNewRules(transition());
    }

    public Transition<MonitoredUnit> action(AlarmAction action) {
        evaluation.expireShelves(now);
        ActionResult result = Actions.earlier(actionResults, action).orElse(null);
        if (result == null) {
            result = Actions.carryOut(evaluation, action, unitTime(), now);
            actionResults = Actions.remember(actionResults, result, now);
            store = true;
        }
        outputs.add(Actions.reply(evaluation.evaluated(), action, result, now));
        return transition();
    }

    /** Time has passed, and no input is waiting. */
    public Transition<MonitoredUnit> tick() {
        Duration staleAfter = rules.unit().staleAfter();
        UnitObservation observation = evaluation.observation();
        boolean excused = arrivals.excusesSilence(now);
        if (observation.phase() == UnitObservation.Phase.SILENT) {
            if (observation.linkUp() == null && !excused) {
                evaluation.fallSilent(now, arrivals.listeningSince(), false);
            }
        } else if (arrivals.overdue(staleAfter, now)) {
            Instant staleAt = arrivals.unitTime(arrivals.lastArrival()).plus(staleAfter);
            evaluation.fallSilent(staleAt, arrivals.listeningSince(), excused);
        }
        evaluation.runOutDelays(unitTime());
        evaluation.expireShelves(now);
        return transition();
    }

    /** Until when a {@link #tick} would change nothing. It assumes that the unit's rules are those of its last input. */
    public static Instant restsUntil(Unit unit, MonitoredUnit monitored) {
        if (monitored.rules == null || monitored.live.observation().phase() != UnitObservation.Phase.SCANNING) {
            return Instant.EPOCH;
        }
        Instant rest = monitored.arrivals.restsUntil(unit.staleAfter());
        List<Alarm> alarms = monitored.live.alarms();
        for (int index = 0; index < alarms.size(); index++) {
            Alarm alarm = alarms.get(index);
            RunningDelay running = alarm.runningDelay();
            // Nearly every watermaker has a delay of hours or days running, so only one that is about to end counts.
            if (alarm.state().shelvedUntil() != null
                    || (running != null
                            && running.since()
                                    .plus(monitored.rules.delay(index, alarm))
                                    .isBefore(rest))) {
                return Instant.EPOCH;
            }
        }
        return rest;
    }

    /** The facts that choose the rules have changed, and the alarms follow in the same transition. */
    private Transition<MonitoredUnit> underNewRules(Transition<MonitoredUnit> first) {
        Transition<MonitoredUnit> second =
                new Evaluator(rules.unit(), first.state(), rules.diskLow(), now).transition();
        List<Message> both = new ArrayList<>(first.outputs());
        both.addAll(second.outputs());
        return new Transition<>(second.state(), true, both);
    }

    private Instant unitTime() {
        return evaluation.observation().phase() == UnitObservation.Phase.SCANNING ? arrivals.unitTime(now) : now;
    }

    private Transition<MonitoredUnit> transition() {
        outputs.addAll(0, evaluation.events());
        MonitoredUnit next = new MonitoredUnit(
                rules, arrivals, timestamps, evaluation.evaluated(), backfill, actionResults, runStatus, automation);
        return new Transition<>(next, store || evaluation.mustStore() || runStatus != runStatusBefore, outputs);
    }
}
