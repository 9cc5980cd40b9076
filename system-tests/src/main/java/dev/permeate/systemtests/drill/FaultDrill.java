package dev.permeate.systemtests.drill;

import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.drill.judge.Evidence;
import dev.permeate.systemtests.drill.judge.Judge;
import dev.permeate.systemtests.drill.judge.Limits;
import dev.permeate.systemtests.drill.judge.Span;
import dev.permeate.systemtests.drill.judge.UnitLog;
import dev.permeate.systemtests.drill.judge.Violation;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs a schedule of faults against a busy fleet, and hands what was seen to the judge. */
final class FaultDrill {
    private static final String STACK = "the stack";
    private static final long SAMPLE_MILLIS = 100;

    private final Rig rig;
    private final Consumer<String> progress;
    private final Saboteur saboteur;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Blow> blows = new CopyOnWriteArrayList<>();
    private final List<Violation> failures = new ArrayList<>();

    FaultDrill(Rig rig, Consumer<String> progress) {
        this.rig = rig;
        this.progress = progress;
        this.saboteur = new Saboteur(rig);
    }

    Report run(Schedule schedule, long seed, Limits limits) {
        rig.addSecond(Child.POLLER);
        rig.addSecond(Child.ORCHESTRATOR);
        rig.awaitWhole();
        Instant began = Instant.now();
        CompletableFuture<Instant> faultsOver = new CompletableFuture<>();
        Map<Witness, CompletableFuture<Boolean>> obeyed = new LinkedHashMap<>();
        Random seeds = new Random(seed);
        ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
        try {
            var unused = sampler.scheduleAtFixedRate(
                    () -> rig.unattended().forEach(Witness::sample), 0, SAMPLE_MILLIS, TimeUnit.MILLISECONDS);
            for (Witness unit : rig.units()) {
                obeyed.put(unit, CompletableFuture.supplyAsync(work(unit, seeds.nextLong(), faultsOver), threads));
            }
            dealAll(schedule);
            faultsOver.complete(Instant.now());
            obeyed.forEach((unit, answer) -> {
                try {
                    if (!answer.join()) {
                        fail(unit.plc().id(), "It carried out no command after the last fault");
                    }
                } catch (CompletionException gaveUp) {
                    fail(unit.plc().id(), String.valueOf(gaveUp.getCause()));
                }
            });
        } finally {
            threads.shutdownNow();
            sampler.shutdownNow();
        }
        awaitReleases(limits);
        Evidence evidence = evidence();
        return new Report(began, List.copyOf(blows), evidence, Judge.judge(evidence, limits), failures);
    }

    private Supplier<Boolean> work(Witness unit, long seed, CompletableFuture<Instant> faultsOver) {
        int place = rig.unattended().indexOf(unit);
        return place < 0
                ? () -> new Operator(unit, rig.stack().http(), seed).work(faultsOver)
                : new UnattendedOperator(unit, rig.stack().http(), seed, place, faultsOver)::work;
    }

    private void dealAll(Schedule schedule) {
        List<CompletableFuture<Void>> links = new ArrayList<>();
        try {
            for (Schedule.Round round : schedule.rounds()) {
                Map<String, Long> pids = rig.pids();
                round.links()
                        .forEach(fault ->
                                links.add(CompletableFuture.runAsync(() -> note(saboteur.deal(fault)), threads)));
                Blow blow = saboteur.deal(round.process());
                note(blow);
                rig.awaitWhole();
                rig.endedSince(pids).stream()
                        .filter(name -> !(name.equals(blow.victim()) && blow.isDeath()))
                        .forEach(name -> fail(STACK, name + " ended by itself"));
            }
        } catch (AssertionError gaveUp) {
            // What happened up to here is still worth judging.
            fail(STACK, String.valueOf(gaveUp.getMessage()));
        }
        links.forEach(CompletableFuture::join);
    }

    /** A pulse that is still on after this is the judge's business. */
    private void awaitReleases(Limits limits) {
        Instant limit = Instant.now().plus(limits.release().multipliedBy(2));
        while (Instant.now().isBefore(limit)
                && rig.units().stream().anyMatch(unit -> unit.plc().state().command() != 0)) {
            Waiting.sleep(Duration.ofMillis(100));
        }
    }

    private synchronized void note(Blow blow) {
        blows.add(blow);
        progress.accept(String.format(Locale.ROOT, "%4d  %s", blows.size(), blow.describe()));
    }

    private void fail(String unit, String detail) {
        failures.add(new Violation(Violation.Kind.NO_RECOVERY, unit, Instant.now(), detail));
    }

    private Evidence evidence() {
        List<PlcRequest> requests = rig.stack().topics().tap(Topic.PLC_REQUESTS).all();
        List<Event> events = rig.stack().topics().tap(Topic.EVENTS).all();
        rig.unattended().forEach(Witness::sample);
        Instant end = Instant.now();
        return new Evidence(
                rig.units().stream()
                        .map(unit -> unit.log(
                                permits(unit, requests),
                                JournalExtract.of(unit.plc().id(), events, end)))
                        .toList(),
                spans(Child.POLLER, true),
                spans(Child.POLLER, false),
                spans(Child.GATEWAY, false),
                blows.stream()
                        .filter(blow -> List.of(Child.POLLER, Child.ORCHESTRATOR, Child.KAFKA)
                                .contains(blow.target()))
                        .map(Blow::span)
                        .toList(),
                Rig.SPEED,
                end);
    }

    private List<Span> spans(String service, boolean deaths) {
        return blows.stream()
                .filter(blow -> blow.target().equals(service) && blow.isDeath() == deaths)
                .map(Blow::span)
                .toList();
    }

    private static List<UnitLog.Permit> permits(Witness unit, List<PlcRequest> requests) {
        List<UnitLog.Permit> permits = new ArrayList<>();
        for (PlcRequest request : requests) {
            Object value = request.action() instanceof PlcAction.Pulse pulse
                    ? pulse.value()
                    : request.action() instanceof PlcAction.Write write ? write.value() : null;
            if (request.unit().equals(unit.plc().id()) && value instanceof Number number) {
                permits.add(new UnitLog.Permit(number.intValue(), new Span(request.time(), request.deadline())));
            }
        }
        return permits;
    }
}
