package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Transition;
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
    /** A scan dated further ahead than this comes from a wrong clock. */
    private static final Duration CLOCK_TOLERANCE = Duration.ofSeconds(5);

    private final Rules rules;
    private final Instant now;
    private final Pass pass;
    private final List<Message> outputs = new ArrayList<>();
    private Reception reception;
    private @Nullable Instant newest;
    private @Nullable Stretch backfill;
    private List<Answer> answers;
    private boolean store;

    // A reload makes a new Unit, and comparing whole profiles on every scan would be slow.
    @SuppressWarnings("ReferenceEquality")
    private Evaluator(Unit unit, Watch watch, Instant now) {
        Rules current = watch.rules != null && watch.rules.unit() == unit ? watch.rules : null;
        this.rules = current == null ? Rules.of(unit) : current;
        this.now = now;
        this.pass = new Pass(rules, watch.live, false);
        this.reception = watch.reception.awake(now);
        this.newest = watch.newest;
        this.backfill = watch.backfill;
        this.answers = watch.answers;
        if (current == null) {
            pass.adoptRules(unitTime());
            backfill = backfill == null ? null : Backfill.under(rules, backfill);
        }
    }

    public static Transition<Watch> snapshot(Unit unit, Watch watch, Snapshot snapshot, Instant now) {
        Evaluator evaluator = new Evaluator(unit, watch, now);
        evaluator.scan(snapshot);
        return evaluator.transition();
    }

    public static Transition<Watch> backfill(Unit unit, Watch watch, Snapshot snapshot, Instant now) {
        Evaluator evaluator = new Evaluator(unit, watch, now);
        evaluator.recall(snapshot);
        return evaluator.transition();
    }

    public static Transition<Watch> operation(Unit unit, Watch watch, Operation operation, Instant now) {
        Evaluator evaluator = new Evaluator(unit, watch, now);
        evaluator.follow(operation);
        return evaluator.transition();
    }

    public static Transition<Watch> action(Unit unit, Watch watch, AlarmAction action, Instant now) {
        Evaluator evaluator = new Evaluator(unit, watch, now);
        evaluator.act(action);
        return evaluator.transition();
    }

    /** Time has passed, and no input is waiting. */
    public static Transition<Watch> tick(Unit unit, Watch watch, Instant now) {
        Evaluator evaluator = new Evaluator(unit, watch, now);
        evaluator.passTime();
        return evaluator.transition();
    }

    /** Until when a {@link #tick} would change nothing. It assumes that the unit's rules are those of its last input. */
    public static Instant restsUntil(Unit unit, Watch watch) {
        if (watch.rules == null || watch.live.evidence().phase() != Evidence.Phase.SCANNING) {
            return Instant.EPOCH;
        }
        for (Alarm alarm : watch.live.alarms()) {
            if (alarm.countdown() != null || alarm.state().shelvedUntil() != null) {
                return Instant.EPOCH;
            }
        }
        return watch.reception.restsUntil(unit.staleAfter());
    }

    private void scan(Snapshot snapshot) {
        if (snapshot.link() == Link.UNKNOWN || !isNew(snapshot.time())) {
            return;
        }
        Instant at = notAhead(snapshot.time());
        pass.scan(snapshot, at, reception.excusesGapUntil(at));
        reception = reception.scan(at, snapshot.link(), rules.unit().staleAfter(), now);
        newest = snapshot.time();
    }

    /** One scan dated in the future must not shut out the rightly dated ones after it. */
    private boolean isNew(Instant time) {
        if (newest == null || time.isAfter(newest)) {
            return true;
        }
        Instant horizon = now.plus(CLOCK_TOLERANCE);
        return newest.isAfter(horizon) && !time.isAfter(horizon);
    }

    private void recall(Snapshot snapshot) {
        Transition<Stretch> step = Backfill.scan(rules, backfill, pass.track(), snapshot);
        backfill = step.state();
        store |= step.store();
        outputs.addAll(step.outputs());
    }

    private void follow(Operation operation) {
        CommandFacts facts = new CommandFacts(operation.stopWaiting(), operation.commandFailed());
        if (!facts.equals(pass.evidence().commands())) {
            pass.commands(facts, notAhead(operation.time()));
        }
    }

    private void act(AlarmAction action) {
        pass.expireShelves(now);
        Answer answer = Actions.earlier(answers, action).orElse(null);
        if (answer == null) {
            answer = Actions.carryOut(pass, action, unitTime(), now);
            answers = Actions.remember(answers, answer, now);
            store = true;
        }
        outputs.add(Actions.reply(pass.track(), action, answer, now));
    }

    private void passTime() {
        Duration staleAfter = rules.unit().staleAfter();
        Evidence evidence = pass.evidence();
        boolean excused = reception.excusesSilence(now);
        if (evidence.phase() == Evidence.Phase.SILENT) {
            if (evidence.linkUp() == null && !excused) {
                pass.fallSilent(now, reception.listeningSince(), false);
            }
        } else if (reception.overdue(staleAfter, now)) {
            Instant staleAt = reception.unitTime(reception.heard()).plus(staleAfter);
            pass.fallSilent(staleAt, reception.listeningSince(), excused);
        }
        pass.runOutDelays(unitTime());
        pass.expireShelves(now);
    }

    private Instant unitTime() {
        return pass.evidence().phase() == Evidence.Phase.SCANNING ? reception.unitTime(now) : now;
    }

    private Instant notAhead(Instant time) {
        return time.isAfter(now) ? now : time;
    }

    private Transition<Watch> transition() {
        outputs.addAll(0, pass.events());
        Watch next = new Watch(rules, reception, newest, pass.track(), backfill, answers);
        return new Transition<>(next, store || pass.mustStore(), outputs);
    }
}
