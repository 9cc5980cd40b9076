package dev.permeate.orchestrator.model;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.orchestrator.model.ModelPlc.Write;
import dev.permeate.orchestrator.model.Trial.Moment;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The safety rules, checked against what reached the model PLC and what was really so, not against the core's beliefs. */
final class Judge {
    /** Written out from the machine's documentation, so that a slip in the profile shows too. */
    private static final Map<String, Set<Integer>> DOCUMENTED = Map.of(
            "start mode=34", Set.of(2, 9),
            "start command=256", Set.of(34),
            "start mode=5", Set.of(34),
            "stop command=512", Set.of(5),
            "stop command=513", Set.of(7),
            "stop mode=8", Set.of(5, 7),
            "stop command=1024", Set.of(8),
            "stop mode=2", Set.of(8),
            "skip skip=32841", Set.of(5),
            "skip skip=32968", Set.of(6));

    private final Trial trial;
    private final World world;
    private final List<Event> events;
    private final List<CommandState> commands;
    private final List<String> faults = new ArrayList<>();

    private Judge(Trial trial) {
        this.trial = trial;
        this.world = trial.world;
        this.events = world.published(Event.class);
        this.commands =
                world.operation().commands().stream().map(this::inTrueTime).toList();
    }

    private CommandState inTrueTime(CommandState of) {
        List<Instant> times = events.stream()
                .filter(event -> event.details().path("command_id").asText().equals(of.id()))
                .map(Event::time)
                .toList();
        Instant ended = of.ended() == null ? null : times.get(times.size() - 1);
        return new CommandState(of.id(), of.name(), of.status(), of.reason(), of.user(), times.get(0), ended);
    }

    static List<String> faultsOf(Trial trial) {
        Judge judge = new Judge(trial);
        judge.writes();
        judge.requests();
        judge.answers();
        judge.outcomes();
        judge.journal();
        judge.faults.addAll(AutomationJudge.faultsOf(trial));
        return judge.faults;
    }

    private void writes() {
        Set<String> seen = new HashSet<>();
        boolean held = false;
        for (Write write : world.plc.writes) {
            String name = world.sent.get(write.command()).name().replace("flush", "start");
            boolean button = write.tag().equals("command");
            if (button && write.value() == 0) {
                held = false;
                continue;
            }
            String what = name + " " + write;
            boolean documented = name.equals("write")
                    || (what.equals("skip mode=7") && write.mode() == 6)
                    || DOCUMENTED.getOrDefault(what, Set.of()).contains(write.mode());
            require(documented, "undocumented: " + what + " in mode " + write.mode());
            require(seen.add(write.command() + " " + write + " " + write.mode()), "twice: " + what);
            require(!(held && button), "a pulse began during another: " + what);
            held |= button && write.applied();
            if (name.equals("stop")) {
                stopWrite(write);
            }
        }
        require(world.plc.command == 0, "stuck: the command register holds " + world.plc.command);
    }

    private void stopWrite(Write write) {
        Instant asked = world.sent.get(write.command()).time();
        if (write.value() == 1024) {
            require(
                    trial.between(asked, asked.plusSeconds(2)).stream().anyMatch(moment -> moment.step() == 8),
                    "a stop turned into a stop of the flush");
            require(
                    world.clockSetUnseen
                            || world.plc.writes.stream()
                                    .noneMatch(earlier -> earlier.run() == write.run()
                                            && earlier.toString().equals("mode=8")
                                            && earlier.time().isBefore(write.time())
                                            && !asked.isAfter(earlier.time().plusSeconds(9))),
                    "a double tap cut the flush short");
        }
        // A caller who joins a stop renews it. A request already on its way cannot be called back.
        Instant renewed = world.published(CommandReply.class).stream()
                .filter(reply -> reply.command() != null
                        && reply.command().id().equals(write.command())
                        && reply.time().isBefore(write.time()))
                .map(CommandReply::time)
                .max(Comparator.naturalOrder())
                .orElse(asked);
        long seenIdle = trial.between(renewed, write.time().minusSeconds(6)).stream()
                .filter(moment -> moment.step() == 2 && moment.scanning())
                .count();
        require(seenIdle * World.STEP_MILLIS < 3000, "a stop went on into a later run: " + write);
    }

    private void requests() {
        for (PlcRequest request : world.published(PlcRequest.class)) {
            require(
                    !request.deadline().isAfter(request.time().plusSeconds(5)),
                    "late: a request may wait for more than 5 s");
            Command command = world.sent.get(request.commandId());
            if (!(request.action() instanceof PlcAction.Write || request.action() instanceof PlcAction.Pulse)) {
                continue;
            }
            CommandState state = commands.stream()
                    .filter(one -> one.id().equals(command.id()))
                    .findFirst()
                    .orElse(null);
            if (state == null) {
                faults.add("a write for " + command.id() + ", which was never accepted");
                continue;
            }
            require(
                    state.ended() == null || !request.time().isAfter(state.ended()),
                    "late: a write after " + command.id() + " had ended");
            require(
                    command.name().equals("stop") || longestAbsence(state.accepted(), request.time()) <= 5000,
                    "surprise: " + command.id() + " went on after an interruption");
            require(
                    command.name().equals("stop") || !afterStop(state, request),
                    "a stop did not win over " + command.id());
        }
    }

    /** Only the last write of a start that is past its pulse may follow a stop. */
    private boolean afterStop(CommandState command, PlcRequest request) {
        boolean finishing = request.action() instanceof PlcAction.Write write
                && write.value().equals(5L);
        return !finishing
                && commands.stream()
                        .anyMatch(stop -> stop.name().equals("stop")
                                && stop.accepted().isAfter(command.accepted())
                                && stop.accepted().isBefore(request.time()));
    }

    private long longestAbsence(Instant from, Instant to) {
        long longest = 0;
        long current = 0;
        for (Moment moment : trial.between(from, to)) {
            current = moment.orchestrating() ? 0 : current + World.STEP_MILLIS;
            longest = Math.max(longest, current);
        }
        return longest;
    }

    private void answers() {
        for (Command command : world.sent.values()) {
            List<CommandReply> replies = world.repliesTo(command.id());
            require(
                    replies.stream()
                                    .map(reply -> reply.refusal() + " "
                                            + (reply.command() == null
                                                    ? ""
                                                    : reply.command().id()))
                                    .distinct()
                                    .count()
                            == 1,
                    "not exactly one answer to " + command.id());
            require(
                    !command.name().equals("stop")
                            || replies.stream().noneMatch(reply -> reply.refusal() == CommandReply.Refusal.BUSY),
                    "a stop was refused as busy");
            require(
                    !trial.harmless
                            || !command.name().equals("stop")
                            || replies.stream()
                                    .allMatch(reply -> reply.refusal() == null
                                            || !trial.at(reply.time()).pumpOn()),
                    command.id() + " was refused with the pump on, for no good cause");
        }
    }

    private void outcomes() {
        require(world.state().atRest(), "it never came to rest");
        for (CommandState command : commands) {
            Command sent = world.sent.get(command.id());
            boolean stop = command.name().equals("stop");
            require(
                    !command.accepted().isAfter(sent.deadline())
                            || (stop && world.clock.wasSet(sent.time(), command.accepted())),
                    "late: " + command.id() + " was accepted after its deadline");
            require(command.ended() != null, command.id() + " never ended");
            require(
                    !(trial.harmless && stop && command.status() == Progress.FAILED),
                    command.id() + " failed for no good cause");
            if (stop && command.status() == Progress.DONE) {
                require(
                        trial.between(world.sent.get(command.id()).time(), command.ended()).stream()
                                .anyMatch(moment -> !moment.pumpOn() && moment.step() != 5),
                        command.id() + " is done, and the unit had not stopped");
            }
        }
    }

    private void journal() {
        boolean mayBlameThePanel = trial.panelUsed || world.clockSetUnseen;
        require(events.stream().map(Event::id).distinct().count() == events.size(), "two events share an id");
        require(mayBlameThePanel || world.panelChanges().isEmpty(), "the panel was blamed for " + world.panelChanges());
        require(
                world.events(Event.Kind.RUN, RunChange.class).stream()
                                .noneMatch(change -> "panel".equals(change.stoppedBy()))
                        || mayBlameThePanel,
                "the panel is said to have stopped a run");
        String runs =
                world.runLog().stream().map(entry -> entry.split(" ")[0] + " ").collect(Collectors.joining());
        require(runs.matches("(started (step )+ended )*(started (step )+)?"), "the run log reads " + runs);
    }

    private void require(boolean rule, String fault) {
        if (!rule) {
            faults.add(fault);
        }
    }
}
