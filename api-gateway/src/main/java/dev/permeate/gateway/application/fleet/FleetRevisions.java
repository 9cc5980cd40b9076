package dev.permeate.gateway.application.fleet;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.message.Revision;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.edit.FilePublishing;
import dev.permeate.gateway.application.refusal.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Shows an admin of every unit the fleet and its revisions, and rolls it back. */
@Singleton
public final class FleetRevisions {
    /** @param revision 0 if none has been published yet */
    public record NumberedFleet(long revision, FleetDocument document) {
        /** As a fleet file. Its first line lets a draft say which revision it was made from. */
        public String yaml() {
            return "# Revision " + revision + " of the fleet\n" + new FleetText(document).yaml();
        }
    }

    /** @param changes a sentence for each of the first 50 */
    public record RevisionSummary(
            long revision, Instant time, String user, Revision.Source source, String summary, List<String> changes) {}

    private final Guard guard;
    private final FleetSource source;
    private final FleetPublishing publishing;

    FleetRevisions(Guard guard, FleetSource source, FleetPublishing publishing) {
        this.guard = guard;
        this.source = source;
        this.publishing = publishing;
    }

    /** An edit of the file is published first if it can be, so that the number goes with the content. */
    public Uni<NumberedFleet> current(Caller caller) {
        guard.admitAdmin(caller, Rate.QUERY);
        return publishing.queue.run(() -> {
            FilePublishing.publishIfPossible(publishing.publisher);
            // If a revision comes between the two, the number is the older one, and If-Match errs on the safe side.
            long revision = source.revision();
            return new NumberedFleet(revision, source.document());
        });
    }

    /** Newest first. */
    public Uni<List<RevisionSummary>> list(Caller caller) {
        guard.admitAdmin(caller, Rate.QUERY);
        return publishing.queue.run(() -> {
            FilePublishing.publishIfPossible(publishing.publisher);
            return publishing
                    .log
                    .newestFirst()
                    .map(one -> new RevisionSummary(
                            one.revision(), one.time(), one.user(), one.source(), one.summary(), one.changes()))
                    .toList();
        });
    }

    public Uni<NumberedFleet> find(Caller caller, String number) {
        guard.admitAdmin(caller, Rate.QUERY);
        return publishing.queue.run(() -> kept(number));
    }

    /** Publishes an earlier revision's content as a new revision. */
    public Uni<FleetUpdate> restore(Caller caller, String number, Supplier<EditConditions> conditions) {
        guard.admitAdmin(caller, Rate.SETTINGS);
        return publishing.apply(
                caller,
                conditions.get(),
                current -> Proposal.of(
                        publishing.targets.seal(kept(number).document(), current), "Restored revision " + number));
    }

    private NumberedFleet kept(String number) {
        return Optional.of(number)
                .filter(text -> text.matches("\\d{1,18}"))
                .flatMap(text -> publishing.log.find(Long.parseLong(text)))
                .map(revision -> new NumberedFleet(revision.revision(), FleetDocument.of(revision.content())))
                .orElseThrow(() -> new Refusal.NotFound(
                                "unknown_revision",
                                "There is no revision " + HistoryFailure.quote(number)
                                        + ", or it is too old to be kept")
                        .exception());
    }
}
