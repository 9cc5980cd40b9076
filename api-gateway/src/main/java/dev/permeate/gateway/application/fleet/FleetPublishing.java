package dev.permeate.gateway.application.fleet;

import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.revision.RevisionLog;
import dev.permeate.bus.revision.RevisionPublisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Revision;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.edit.EditQueue;
import dev.permeate.gateway.application.edit.FilePublishing;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.outgoing.Emitters;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.system.SystemStatus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The one way in which a change of the fleet is published. Whatever route it came by, it is checked against the latest
 * revision and against the runs under way here, and journalled. It also publishes the edits of the fleet file.
 */
@Singleton
final class FleetPublishing {
    /** How long the other services have to take a revision before health speaks of it. */
    private static final Duration TIME_TO_FOLLOW = Duration.ofSeconds(30);

    private static final int MAX_NAMED = 10;

    /** Ends a try at publishing, which is made again once these units have been stopped. */
    private static final class StopsComeFirst extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final transient List<String> units;

        StopsComeFirst(List<String> units) {
            super(null, null, false, false);
            this.units = units;
        }
    }

    private record Judged(Proposal proposal, FleetUpdate update) {}

    final EditQueue queue = new EditQueue("fleet-edits");
    final RevisionPublisher publisher;
    final RevisionLog log;
    final SubmittedTargets targets;

    private final FleetSource source;
    private final LiveFleet live;
    private final OwedStops stops;
    private final Emitters emitters;
    private final Clock clock;
    private final Worker fileWorker;

    FleetPublishing(
            FleetSource source,
            LiveFleet live,
            OwedStops stops,
            SecretBox box,
            Emitters emitters,
            SystemStatus system,
            Clock clock,
            Vitals vitals) {
        this.source = source;
        this.live = live;
        this.stops = stops;
        this.emitters = emitters;
        this.clock = clock;
        targets = new SubmittedTargets(box);
        log = source.revisions().log();
        publisher = new RevisionPublisher(
                source.revisions(), emitters, clock, revision -> journal(revision, "", List.of()));
        fileWorker = FilePublishing.worker("fleet-publishing", publisher, () -> true);
        vitals.problems(publisher::problems);
        vitals.problems(() -> replicasBehind(system));
    }

    void start(@Observes StartupEvent event) {
        fileWorker.start();
    }

    void stop(@Observes ShutdownEvent event) {
        fileWorker.close();
    }

    /** @param edit is given the latest fleet, perhaps several times, on the queue's thread */
    Uni<FleetUpdate> apply(Caller caller, EditConditions conditions, Function<FleetDocument, Proposal> edit) {
        Uni<FleetUpdate> attempt =
                queue.run(() -> conditions.preview() ? preview(conditions, edit) : publish(caller, conditions, edit));
        return attempt.onFailure(StopsComeFirst.class)
                .recoverWithUni(owed -> stops.carryOut(caller, owed.units).chain(() -> attempt))
                .onFailure(StopsComeFirst.class)
                .transform(owed -> OwedStops.notCarriedOut(owed.units.get(0), "another run has begun"));
    }

    private FleetUpdate preview(EditConditions conditions, Function<FleetDocument, Proposal> edit)
            throws InterruptedException {
        FilePublishing.publishIfPossible(publisher);
        return judge(conditions, source.revision(), source.document(), edit).update();
    }

    private FleetUpdate publish(Caller caller, EditConditions conditions, Function<FleetDocument, Proposal> edit)
            throws TimeoutException, InterruptedException {
        Deque<Judged> tries = new ArrayDeque<>();
        Optional<Revision> published = publisher.publish(caller.name(), (revision, content) -> {
            Judged judged = judge(conditions, revision, FleetDocument.of(content), edit);
            requireNoRunIsLost(conditions, judged.update());
            tries.push(judged);
            return new RevisionPublisher.Edit(
                    judged.proposal().summary(), judged.proposal().document().tree());
        });
        Judged last = tries.element();
        published.ifPresent(revision ->
                journal(revision, last.proposal().unit(), last.proposal().parameters()));
        return published
                .map(revision -> last.update().publishedAs(revision.revision()))
                .orElse(last.update());
    }

    private Judged judge(
            EditConditions conditions, long revision, FleetDocument current, Function<FleetDocument, Proposal> edit) {
        conditions.requireLatest(revision);
        live.requireRestored();
        Proposal proposal = edit.apply(current);
        FleetImpact impact = FleetImpact.of(source.current(), proposal.fleet(), live);
        return new Judged(
                proposal, FleetUpdate.between(revision, current, proposal.document(), impact, proposal.warnings()));
    }

    private void requireNoRunIsLost(EditConditions conditions, FleetUpdate update) {
        List<String> running = update.impact().runsUnderWay();
        if (!running.isEmpty() && !conditions.force()) {
            throw new Refusal.Conflict(
                            "run_under_way",
                            "A run is under way on " + some(running)
                                    + ", which this would remove or move to another PLC. Stop it first, or add force=true")
                    .exception();
        }
        // A unit that is only moved keeps its stop, and the new address may be just what lets the stop through.
        List<String> owed = running.stream()
                .filter(update.removed()::contains)
                .filter(stops::isOwed)
                .toList();
        if (!owed.isEmpty() && !conditions.abandon()) {
            throw new StopsComeFirst(owed);
        }
    }

    private void journal(Revision revision, String unit, List<EventDetails.ParameterChange> parameters) {
        emitters.post(Event.of(
                "fleet:" + revision.id(),
                unit,
                revision.time(),
                revision.user(),
                revision.summary() + " (revision " + revision.revision() + ")",
                new EventDetails.FleetChange(revision.revision(), revision.source(), parameters)));
    }

    /** It matters only once the fleet is more than its file, since a replica that follows no revision has the file. */
    private List<String> replicasBehind(SystemStatus system) {
        Revision latest = log.latest();
        if (latest == null
                || latest.base() == null
                || clock.instant().isBefore(latest.time().plus(TIME_TO_FOLLOW))) {
            return List.of();
        }
        List<String> behind = system.withOtherRevisionThan(latest.revision()).stream()
                .map(replica -> replica.service() + " " + replica.instance())
                .toList();
        return behind.isEmpty()
                ? List.of()
                : List.of("Revision " + latest.revision() + " of the fleet has not reached " + some(behind)
                        + ". A service needs this release, and the right Read on " + Topic.FLEET.name());
    }

    private static String some(List<String> names) {
        return names.stream().limit(MAX_NAMED).collect(Collectors.joining(", "))
                + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "");
    }
}
