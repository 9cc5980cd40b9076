package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.imports.ProfileFormat;
import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.imports.Vendor;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.profile.WordOrder;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.refusal.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets an admin of every unit change units and profiles, each change at once. An input is awaited after the role's check. */
@Singleton
public final class FleetEdits {
    /**
     * How to read an uploaded profile.
     *
     * @param vendor null for a profile file
     * @param id of the profile that a vendor's tag list becomes
     */
    public record Upload(
            @Nullable Vendor vendor,
            @Nullable String id,
            @Nullable WordOrder order) {}

    private final Guard guard;
    private final FleetPublishing publishing;

    FleetEdits(Guard guard, FleetPublishing publishing) {
        this.guard = guard;
        this.publishing = publishing;
    }

    /** The keys take the place of all that the unit had. */
    public Uni<FleetUpdate> saveUnit(
            Caller caller, String id, Supplier<EditConditions> conditions, Uni<JsonNode> keys) {
        EditConditions terms = admit(caller, conditions);
        return keys.chain(given -> publishing.apply(caller, terms, current -> {
            String summary = (current.byId(FleetDocument.UNITS).containsKey(id) ? "Changed" : "Added") + " unit " + id;
            return Proposal.of(current.withEntry(FleetDocument.UNITS, Submitted.unit(id, given)), summary)
                    .about(id);
        }));
    }

    public Uni<FleetUpdate> removeUnit(Caller caller, String id, Supplier<EditConditions> conditions) {
        return publishing.apply(
                caller,
                admit(caller, conditions),
                current -> Proposal.of(without(current, FleetDocument.UNITS, "unit", id), "Removed unit " + id)
                        .about(id));
    }

    public Uni<FleetUpdate> removeProfile(Caller caller, String id, Supplier<EditConditions> conditions) {
        return publishing.apply(
                caller,
                admit(caller, conditions),
                current ->
                        Proposal.of(without(current, FleetDocument.PROFILES, "profile", id), "Removed profile " + id));
    }

    public Uni<FleetUpdate> importUnits(Caller caller, Supplier<EditConditions> conditions, Uni<byte[]> file) {
        EditConditions terms = admit(caller, conditions);
        return file.chain(bytes -> publishing.apply(caller, terms, current -> SheetImport.into(current, bytes)));
    }

    /** A profile with the same id is replaced. */
    public Uni<FleetUpdate> saveProfile(
            Caller caller, Supplier<EditConditions> conditions, Supplier<Upload> upload, Uni<byte[]> file) {
        EditConditions terms = admit(caller, conditions);
        Upload how = upload.get();
        return file.chain(bytes -> publishing.apply(caller, terms, current -> withProfile(current, how, bytes)));
    }

    private static Proposal withProfile(FleetDocument current, Upload how, byte[] bytes) {
        Vendor vendor = how.vendor();
        String text = TextFile.decode("file", bytes);
        TagImport made = vendor == null
                ? new TagImport(text, List.of())
                : TagImport.of(
                        vendor,
                        "tags",
                        text,
                        how.order(),
                        Objects.requireNonNullElse(how.id(), vendor.text()),
                        ProfileFormat.YAML);
        JsonNode profile = Submitted.file("profile", made.profile()).profileTree();
        String id = profile.path("id").asText();
        if (!ProfileLoader.isId(id)) {
            throw new InvalidFileException("profile", 0, "it needs an 'id' of up to 64 letters, digits, - and _");
        }
        String summary =
                (current.byId(FleetDocument.PROFILES).containsKey(id) ? "Replaced" : "Added") + " profile " + id;
        return Proposal.of(current.withEntry(FleetDocument.PROFILES, profile), summary)
                .warning(made.warnings());
    }

    private static FleetDocument without(FleetDocument current, String list, String kind, String id) {
        if (!current.byId(list).containsKey(id)) {
            throw new Refusal.NotFound("unknown_" + kind, "There is no " + kind + " " + HistoryFailure.quote(id))
                    .exception();
        }
        return current.withoutEntry(list, id);
    }

    private EditConditions admit(Caller caller, Supplier<EditConditions> conditions) {
        guard.admitAdmin(caller, Rate.SETTINGS);
        return conditions.get();
    }
}
