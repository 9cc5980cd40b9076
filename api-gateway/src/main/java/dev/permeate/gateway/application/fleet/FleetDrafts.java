package dev.permeate.gateway.application.fleet;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.contracts.message.Revision;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.edit.FilePublishing;
import dev.permeate.gateway.application.refusal.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lets an admin of every unit prepare a whole fleet, see what it would do, and publish it. Each caller has a draft of
 * their own. A draft stands for the changes that it makes to the revision it was made from, so it undoes no later one.
 */
@Singleton
public final class FleetDrafts {
    /** The key that {@code GET /fleet} adds, so that its reply can be edited and sent back. */
    private static final String REVISION = "revision";

    /** The first line of {@link FleetRevisions.NumberedFleet#yaml}. */
    private static final Pattern HEADING = Pattern.compile("# Revision (\\d{1,18}) of the fleet");

    private final Guard guard;
    private final FleetSource source;
    private final FleetPublishing publishing;

    FleetDrafts(Guard guard, FleetSource source, FleetPublishing publishing) {
        this.guard = guard;
        this.source = source;
        this.publishing = publishing;
    }

    /** Gives what the draft would change. */
    public Uni<FleetUpdate> save(Caller caller, Supplier<EditConditions> conditions, Uni<byte[]> file) {
        admit(caller);
        EditConditions terms = conditions.get();
        return file.chain(bytes -> publishing.queue.run(() -> store(caller, terms, TextFile.decode("draft", bytes))))
                .chain(stored ->
                        publishing.apply(caller, EditConditions.PREVIEW, current -> proposal(caller, current)));
    }

    public Uni<FleetRevisions.NumberedFleet> find(Caller caller) {
        admit(caller);
        return publishing.queue.run(() -> {
            Revision draft = draftOf(caller);
            return new FleetRevisions.NumberedFleet(draft.revision(), FleetDocument.of(draft.content()));
        });
    }

    public Uni<FleetUpdate> diff(Caller caller) {
        admit(caller);
        return publishing.apply(caller, EditConditions.PREVIEW, current -> proposal(caller, current));
    }

    public Uni<FleetUpdate> publish(Caller caller, Supplier<EditConditions> conditions) {
        admit(caller);
        EditConditions terms = conditions.get();
        return publishing
                .apply(caller, terms, current -> proposal(caller, current))
                // The fleet has changed by then, and a draft that is left over changes nothing more.
                .call(() -> terms.preview()
                        ? Uni.createFrom().voidItem()
                        : drop(caller).onFailure().recoverWithNull());
    }

    public Uni<Void> discard(Caller caller) {
        admit(caller);
        return drop(caller);
    }

    private Uni<Void> drop(Caller caller) {
        return publishing
                .queue
                .run(() -> {
                    publishing.publisher.dropDraft(caller.toString());
                    return caller;
                })
                .replaceWithVoid();
    }

    private FleetDocument store(Caller caller, EditConditions terms, String text)
            throws TimeoutException, InterruptedException {
        FilePublishing.publishIfPossible(publishing.publisher);
        long latest = source.revision();
        terms.requireLatest(latest);
        YamlFile file = Submitted.file("draft", text);
        FleetDocument given = FleetDocument.of(
                FleetLoader.readAlone(file.without(List.of(REVISION))).tree());
        Matcher heading = HEADING.matcher(text);
        long from = heading.lookingAt()
                ? Long.parseLong(heading.group(1))
                : file.tree().path(REVISION).asLong(latest);
        FleetDocument base = from == latest ? source.document() : madeFrom(from);
        FleetDocument sealed = publishing.targets.seal(given, base);
        publishing.publisher.saveDraft(caller.toString(), caller.name(), from, base.tree(), sealed.tree());
        return sealed;
    }

    private FleetDocument madeFrom(long revision) {
        return publishing
                .log
                .find(revision)
                .map(kept -> FleetDocument.of(kept.content()))
                .orElseThrow(() -> new Refusal.Stale(
                                "stale_revision",
                                "The draft says that it was made from revision " + revision
                                        + ", which is not kept. Fetch the fleet again, or take that line out to replace the whole fleet")
                        .exception());
    }

    private Proposal proposal(Caller caller, FleetDocument current) {
        Revision draft = draftOf(caller);
        return Proposal.of(
                current.merging(FleetDocument.of(draft.baseOrContent()), FleetDocument.of(draft.content())),
                "Published a draft");
    }

    private Revision draftOf(Caller caller) {
        return publishing
                .log
                .draft(caller.toString())
                .orElseThrow(() -> new Refusal.NotFound(
                                "no_draft", "You have no draft. Send one with PUT /api/v2/fleet/draft")
                        .exception());
    }

    private void admit(Caller caller) {
        guard.admitAdmin(caller, Rate.SETTINGS);
    }
}
