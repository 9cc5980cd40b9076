package dev.permeate.orchestrator.model;

import dev.permeate.contracts.message.AutomationChange.SaveSchedule;
import dev.permeate.contracts.message.AutomationChange.SetService;
import dev.permeate.contracts.message.AutomationChange.SetTarget;
import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.orchestrator.model.Trial.Moment;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The rules for what Permeate does by itself, checked against what the model PLC really did. */
final class AutomationJudge {
    /** A stop whose writes are both lost takes about 25 s to fail, and only then raises its alarm. */
    private static final long LONGEST_SILENT_OVERRUN_MILLIS = 30_000;

    /** How far behind a counter that stands still at a whole number is allowed to be, and a little more. */
    private static final double SLACK_GALLONS = 1.1;

    /** @param until null for a flush, whose run is past its target as soon as it begins */
    private record Promise(String command, Instant from, int run, RunTarget until) {}

    private final Trial trial;
    private final World world;
    private final List<String> faults = new ArrayList<>();

    private AutomationJudge(Trial trial) {
        this.trial = trial;
        this.world = trial.world;
    }

    static List<String> faultsOf(Trial trial) {
        AutomationJudge judge = new AutomationJudge(trial);
        judge.lockOuts();
        judge.automaticCommands();
        judge.promises().forEach(judge::kept);
        return judge.faults;
    }

    private void lockOuts() {
        boolean locked = false;
        for (Message message : world.published) {
            if (message instanceof Event event
                    && is(event, "done")
                    && sent(event).change() instanceof SetService set) {
                locked = set.state() != ServiceStatus.State.IN_SERVICE;
            } else if (locked && message instanceof Event event && is(event, "accepted")) {
                require(
                        Set.of("stop", "cancel").contains(sent(event).name()),
                        sent(event).id() + " was accepted while locked out");
            } else if (locked
                    && message instanceof PlcRequest request
                    && !(request.action() instanceof PlcAction.Read || request.action() instanceof PlcAction.Release)) {
                boolean finishesAStart = request.action() instanceof PlcAction.Write write
                        && write.value().equals(5L);
                require(
                        finishesAStart
                                || world.sent.get(request.commandId()).name().equals("stop"),
                        request.commandId() + " wrote while locked out");
            }
        }
    }

    private void automaticCommands() {
        Set<String> run = new HashSet<>();
        for (Event event : accepted()) {
            String cause = event.details().path("cause").asText();
            require(
                    event.user().equals(Event.SYSTEM) != cause.isEmpty(),
                    sent(event).id() + " has the wrong cause: " + cause);
            if (cause.startsWith("schedule:")) {
                require(run.add(cause), cause + " ran twice");
                LocalTime due = LocalTime.parse(schedule(cause).at());
                // The clock may be set in the 5 s that a command has to be accepted. It is on time by either setting.
                List<LocalTime> clocks = Stream.of(-1, 5000)
                        .map(before -> world.clock
                                .stamp(event.time().minusMillis(before))
                                .plusMillis(before))
                        .map(time -> LocalTime.ofInstant(time, ZoneOffset.UTC))
                        .toList();
                require(
                        clocks.stream()
                                .anyMatch(clock -> Math.floorMod(
                                                Duration.between(due, clock).toMillis(),
                                                Duration.ofDays(1).toMillis())
                                        <= 60_000),
                        cause + " ran at " + clocks);
            }
        }
        for (ModelPlc.Write write : world.plc.writes) {
            boolean automatic = world.sent.get(write.command()).user().equals(Event.SYSTEM);
            require(!automatic || write.value() != 1024, write.command() + " cut a flush short");
        }
    }

    private Schedule schedule(String cause) {
        return world.sent.values().stream()
                .flatMap(command ->
                        command.change() instanceof SaveSchedule save ? Stream.of(save.schedule()) : Stream.empty())
                .filter(schedule -> cause.equals(Causes.schedule(schedule.id())))
                .findFirst()
                .orElseThrow();
    }

    /** The runs of the PLC that Permeate has undertaken to stop. A later word on the same run replaces an earlier. */
    private Collection<Promise> promises() {
        Map<Integer, Promise> byRun = new HashMap<>();
        for (Event event : world.published(Event.class)) {
            if (is(event, "accepted")
                    && Set.of("start", "flush").contains(sent(event).name())) {
                byRun.remove(trial.at(event.time()).run() + 1);
                promiseOfStart(event).ifPresent(promise -> byRun.put(promise.run(), promise));
            } else if (is(event, "done") && sent(event).change() instanceof SetTarget set) {
                Moment now = trial.at(event.time());
                byRun.keySet().removeIf(run -> run >= now.run());
                // A run that the orchestrator has yet to see is not the one that the caller can have meant.
                if (trial.between(event.time().minusSeconds(2), event.time()).stream()
                        .allMatch(moment -> moment.scanning() && moment.orchestrating() && moment.run() == now.run())) {
                    byRun.put(now.run(), new Promise(sent(event).id(), event.time(), now.run(), set.until()));
                }
            }
        }
        return byRun.values();
    }

    private Optional<Promise> promiseOfStart(Event accepted) {
        Command start = sent(accepted);
        String cause = accepted.details().path("cause").asText();
        RunTarget until = cause.isEmpty() ? start.until() : schedule(cause).until();
        return world.plc.writes.stream()
                .filter(write -> write.command().equals(start.id()) && write.applied() && write.value() == 256)
                .filter(pulse -> until != null || start.name().equals("flush"))
                .filter(pulse -> trial.between(pulse.time(), pulse.time().plusSeconds(25)).stream()
                        .dropWhile(moment -> moment.step() == 34)
                        .limit(1)
                        .anyMatch(moment -> moment.step() == 5))
                .map(pulse -> new Promise(start.id(), pulse.time(), pulse.run() + 1, until))
                .findFirst();
    }

    private void kept(Promise promise) {
        List<Moment> run = trial.between(promise.from(), world.now).stream()
                .filter(moment -> moment.run() == promise.run())
                .takeWhile(moment -> moment.step() >= 5 && moment.step() <= 7)
                .toList();
        long silent = 0;
        long longest = 0;
        for (Moment moment : run) {
            boolean excused =
                    moment.alarmed() || !moment.inContact() || !moment.orchestrating() || hiddenPriming(moment);
            silent = past(promise.until(), run.get(0), moment) && !excused ? silent + World.STEP_MILLIS : 0;
            longest = Math.max(longest, silent);
        }
        boolean warned = world.published(Event.class).stream()
                .anyMatch(event -> event.message().contains("has no target. Give it one"));
        require(
                longest <= LONGEST_SILENT_OVERRUN_MILLIS || warned,
                "the run of " + promise.command() + " went past its target with no alarm");
        Moment last = run.isEmpty() ? null : run.get(run.size() - 1);
        require(
                last == null || !last.time().equals(world.now) || !past(promise.until(), run.get(0), last) || warned,
                "the run of " + promise.command() + " is still going, past its target");
    }

    /** Nothing shows a run that primes behind another screen. */
    private static boolean hiddenPriming(Moment moment) {
        return !moment.scanning() && !moment.pumpOn();
    }

    private static boolean past(RunTarget until, Moment first, Moment now) {
        if (until == null) {
            return true;
        }
        return until.gallons() == null
                ? now.millisProducing() - first.millisProducing() > until.durationMillis()
                : now.gallons() - first.gallons() > until.gallons() + SLACK_GALLONS;
    }

    private List<Event> accepted() {
        return world.published(Event.class).stream()
                .filter(event -> is(event, "accepted"))
                .toList();
    }

    private static boolean is(Event event, String outcome) {
        return event.kind() == Event.Kind.COMMAND
                && event.details().path("outcome").asText().equals(outcome);
    }

    private Command sent(Event event) {
        return world.sent.get(event.details().path("command_id").asText());
    }

    private void require(boolean rule, String fault) {
        if (!rule) {
            faults.add(fault);
        }
    }
}
