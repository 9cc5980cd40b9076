package dev.permeate.orchestrator.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.units.StoredFormat;
import dev.permeate.bus.units.UnitLogic;
import dev.permeate.bus.units.UnreadableStateException;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.state.UnitState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The orchestrator's core among a model PLC, poller and bus, on a clock that moves 50 ms at a time. Everything but
 * the core and its state keeps the true time, whatever {@link #clock} is set to. */
public final class World {
    public static final long STEP_MILLIS = 50;
    public static final Unit WATERMAKER =
            FleetLoader.parse("units: [{id: wm, host: plc.example}]").unit("wm").orElseThrow();

    public static final Unit UNATTENDED = Unattended.unit("stop_on: [feed_pressure_low]");
    public static final List<String> START = List.of("mode=34", "command=256", "command=0", "mode=5");
    public static final List<String> STOP_OF_PRODUCTION = List.of("command=513", "command=0", "mode=8");

    public final ModelPlc plc = new ModelPlc();
    public final ModelPoller poller = new ModelPoller(plc, this::fromPoller);
    public final ModelClock clock = new ModelClock();
    public final Map<String, Command> sent = new LinkedHashMap<>();
    public final List<Message> published = new ArrayList<>();

    public Unit unit;
    public Instant now = Instant.parse("2030-01-01T00:00:00Z");
    public int stores;
    public boolean orchestratorUp = true;

    /** The clock was set while the orchestrator was down or cut off, so it cannot date its backlog. */
    public boolean clockSetUnseen;

    /** Faults of the bus: while it is stalled nothing moves, and the counts apply to the next messages. */
    public boolean busStalled;

    public int repliesToLose;
    public int requestsToLose;
    public int messagesToRepeat;

    /** The orchestrator dies after its next store that has outputs, before it can send them. */
    public boolean crashBeforeSending;

    private final UnitLogic<UnitState, Operation> logic;
    private final Random interleaving = new Random(1);
    private final Deque<UnitMessage> commands = new ArrayDeque<>();
    private final Deque<UnitMessage> replies = new ArrayDeque<>();
    private final Deque<UnitMessage> alarms = new ArrayDeque<>();
    private final Deque<UnitMessage> snapshots = new ArrayDeque<>();
    private UnitState state;
    private UnitState storedState;
    private SharedClock.Reading storedAt;
    private List<Message> lastOutputs = List.of();
    private boolean lastOutputsSent = true;

    public World() {
        this(WATERMAKER, new Orchestrator());
    }

    public World(Unit unit, UnitLogic<UnitState, Operation> logic) {
        this.unit = unit;
        this.logic = logic;
        state = logic.restore(unit, null, now);
    }

    public static World of(Unit unit, int mode) {
        return new World(unit, new Orchestrator()).panel(mode).pass(2);
    }

    /** A watermaker that has been seen in that mode for a moment. */
    public static World in(int mode) {
        World world = new World();
        world.panel(mode);
        return world.pass(2);
    }

    public World pass(double seconds) {
        for (long step = Math.round(seconds * 1000 / STEP_MILLIS); step > 0; step--) {
            step();
        }
        return this;
    }

    public World passUntil(BooleanSupplier condition) {
        Instant limit = now.plusSeconds(600);
        while (!condition.getAsBoolean()) {
            if (now.isAfter(limit)) {
                throw new AssertionError("It never happened. The state is " + operation());
            }
            step();
        }
        return this;
    }

    /** Until the PLC has had that write, such as "command=256". */
    public World passUntilWritten(String write) {
        return passUntil(() -> writes().contains(write));
    }

    private void step() {
        now = now.plusMillis(STEP_MILLIS);
        plc.advance(STEP_MILLIS, now);
        List<PlcRequest> heldUp = busStalled ? List.copyOf(poller.inbox) : List.of();
        poller.inbox.removeAll(heldUp);
        poller.work(unit, now);
        poller.inbox.addAll(heldUp);
        // Each topic keeps its order, but a consumer may take the topics in any order.
        List<Deque<UnitMessage>> topics = new ArrayList<>(List.of(commands, replies, snapshots));
        if (!alarms.isEmpty()) {
            topics.add(alarms);
        }
        Collections.shuffle(topics, interleaving);
        for (Deque<UnitMessage> topic : topics) {
            while (working() && !topic.isEmpty()) {
                deliver(topic.poll());
            }
        }
        if (working()) {
            tick();
        }
    }

    private void tick() {
        Transition<UnitState> transition = logic.onTick(unit, state, clock.at(now));
        if (clock.at(now).isBefore(logic.restsUntil(unit, state)) && !transition.equals(Transition.quiet(state))) {
            throw new AssertionError("A tick that the service would have left out gave " + transition);
        }
        adopt(transition);
    }

    public boolean working() {
        return orchestratorUp && !busStalled;
    }

    public void deliver(UnitMessage message) {
        adopt(logic.onMessage(unit, state, Topic.of(message), clock.dated(message), clock.at(now)));
    }

    /** Sets the clock of every host. */
    public World setClockBy(Duration step) {
        clock.set(now, step);
        clockSetUnseen |= !working();
        if (orchestratorUp) {
            state = logic.onClockStep(unit, state, step, clock.at(now));
            keep();
        }
        return this;
    }

    private void keep() {
        stores++;
        storedState = state;
        storedAt = new SharedClock.Reading(clock.at(now), "predecessor", 0);
    }

    /** Takes the unit out of the fleet file, and returns what is stored of it then. */
    public Operation remove() {
        Transition<Operation> last = logic.onRemoved(logic.store(unit, state, now), now);
        adopt(new Transition<>(logic.restore(unit, last.state(), now), last.store(), last.outputs()));
        return last.state();
    }

    private void adopt(Transition<UnitState> transition) {
        state = transition.state();
        if (transition.store() || !transition.outputs().isEmpty()) {
            keep();
            lastOutputs = transition.outputs().stream()
                    .map(output -> clock.undated(output, now))
                    .toList();
            published.addAll(lastOutputs);
            lastOutputsSent = !crashBeforeSending || lastOutputs.isEmpty();
            if (lastOutputsSent) {
                lastOutputs.forEach(this::toPoller);
            } else {
                crashBeforeSending = false;
                orchestratorUp = false;
            }
        }
    }

    /** Starts the orchestrator from what it stored. As the real shell does, it sends its last outputs again. */
    public void restart() {
        try {
            Operation stored =
                    storedState == null ? null : Topic.OPERATIONS.read(Json.write(logic.store(unit, storedState, now)));
            Instant time = clock.at(now);
            Duration step =
                    stored == null ? Duration.ZERO : new SharedClock.Reading(time, "successor", 0).stepSince(storedAt);
            state = logic.restore(unit, stored, time.minus(step));
            if (!step.isZero()) {
                state = logic.onClockStep(unit, state, step, time);
                keep();
            }
        } catch (UnreadableMessageException e) {
            throw new AssertionError("What was stored cannot be read", e);
        }
        lastOutputs.forEach(this::toPoller);
        lastOutputsSent = true;
        orchestratorUp = true;
    }

    /** Starts the orchestrator on a record that some other program stored. Whatever was on the bus is lost. */
    public World restartFrom(byte[] stored) {
        List.of(commands, replies, snapshots, poller.inbox).forEach(Deque::clear);
        try {
            Operation record = new StoredFormat<>(Operation.class, Message.VERSION).read(stored);
            adopt(logic.onRestored(unit, record, logic.restore(unit, record, now), now));
        } catch (UnreadableStateException e) {
            adopt(logic.onUnreadable(unit, stored, e.getMessage(), now));
        }
        return this;
    }

    public World orchestratorAwayFor(double seconds) {
        orchestratorUp = false;
        pass(seconds);
        restart();
        return this;
    }

    public World linkDownFor(double seconds) {
        poller.linkUp = false;
        pass(seconds);
        poller.linkUp = true;
        return this;
    }

    private void toPoller(Message message) {
        if (message instanceof PlcRequest request) {
            if (requestsToLose > 0) {
                requestsToLose--;
            } else {
                enqueue(poller.inbox, request);
            }
        }
    }

    private void fromPoller(UnitMessage message) {
        if (message instanceof Snapshot) {
            snapshots.add(message);
        } else if (repliesToLose > 0) {
            repliesToLose--;
        } else {
            enqueue(replies, message);
        }
    }

    private <T> void enqueue(Deque<T> topic, T message) {
        topic.add(message);
        if (messagesToRepeat > 0) {
            messagesToRepeat--;
            topic.add(message);
        }
    }

    public World panel(int mode) {
        plc.enter(mode, now);
        return this;
    }

    /** Sends a command under a new id, which it returns. */
    public String send(String name) {
        return send(name + "-" + (sent.size() + 1), name, null);
    }

    public String send(String id, String name, PlcAction write) {
        return send(new Command(1, id, unit.id(), now, now.plus(Command.patience(name)), "skipper", name, write));
    }

    public String sendStopThatWaits() {
        String id = "stop-" + (sent.size() + 1);
        return send(new Command(1, id, unit.id(), now, now.plusSeconds(30), "skipper", "stop", null, true));
    }

    public String sendStart(RunTarget until) {
        String id = "start-" + (sent.size() + 1);
        return send(
                new Command(1, id, unit.id(), now, now.plusSeconds(5), "skipper", "start", null, null, until, null));
    }

    public String send(AutomationChange change) {
        String name = change.commandName();
        return send(new Command(
                1,
                name + "-" + (sent.size() + 1),
                unit.id(),
                now,
                now.plusSeconds(5),
                "skipper",
                name,
                null,
                null,
                null,
                change));
    }

    public CommandReply ask(AutomationChange change) {
        return answerTo(send(change));
    }

    /** The alarm service says that this is how the unit's one alarm stands. */
    public World alarm(String id, boolean active, boolean acked, Instant since, Consumer<ObjectNode> more) {
        alarms.add(Unattended.alarms(id, active, acked, since, now, more));
        return this;
    }

    public World alarm(String id, boolean active, boolean acked, Instant since) {
        return alarm(id, active, acked, since, state -> {});
    }

    public Automation automation() {
        return operation().automationOrNone();
    }

    public String send(Command command) {
        sent.putIfAbsent(command.id(), command);
        enqueue(commands, command);
        return command.id();
    }

    /** Sends a command and waits for its reply. */
    public CommandReply ask(String name) {
        return answerTo(send(name));
    }

    public CommandReply ask(String id, String name, PlcAction write) {
        int before = repliesTo(id).size();
        send(id, name, write);
        passUntil(() -> repliesTo(id).size() > before);
        return repliesTo(id).get(before);
    }

    public CommandReply answerTo(String id) {
        passUntil(() -> !repliesTo(id).isEmpty());
        return repliesTo(id).get(0);
    }

    public List<CommandReply> repliesTo(String id) {
        return published(CommandReply.class).stream()
                .filter(reply -> reply.id().equals(id))
                .toList();
    }

    public CommandState command(String id) {
        return operation().commands().stream()
                .filter(command -> command.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    /** Waits for an accepted command to end. */
    public CommandState outcomeOf(CommandReply reply) {
        assertThat(reply.refusal()).as(reply.reason()).isNull();
        passUntil(() -> command(reply.id()).ended() != null);
        return command(reply.id());
    }

    public Operation operation() {
        return state.toOperation(now, null);
    }

    public UnitState state() {
        return state;
    }

    public List<String> writes() {
        return plc.writes.stream().map(ModelPlc.Write::toString).toList();
    }

    /** The time from one of the PLC's writes to the next. */
    public Duration gapAfter(int write) {
        return Duration.between(
                plc.writes.get(write).time(), plc.writes.get(write + 1).time());
    }

    public <T> List<T> published(Class<T> type) {
        return published.stream().filter(type::isInstance).map(type::cast).toList();
    }

    public <T extends EventDetails> List<T> events(Event.Kind kind, Class<T> type) {
        return published(Event.class).stream()
                .filter(event -> event.kind() == kind)
                .map(event -> Json.MAPPER.convertValue(event.details(), type))
                .toList();
    }

    /** The run events, such as "started priming". */
    public List<String> runLog() {
        return events(Event.Kind.RUN, EventDetails.RunChange.class).stream()
                .map(change -> change.phase().text() + " " + change.step())
                .toList();
    }

    /** The changes put down to the panel, such as "5>7 Step_Skip". */
    public List<String> panelChanges() {
        return operation().externalChanges().stream()
                .map(change -> change.from() + ">" + change.to() + " " + change.change())
                .toList();
    }
}
