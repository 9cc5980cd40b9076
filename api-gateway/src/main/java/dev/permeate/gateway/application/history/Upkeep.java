package dev.permeate.gateway.application.history;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.history.HistoryQuery.MaintenanceDone;
import dev.permeate.contracts.history.HistoryQuery.MaintenanceDue;
import dev.permeate.contracts.history.Maintenance;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.function.IntSupplier;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What is due on a unit, and its service log. Nothing here reaches a PLC, so a lock-out refuses none of it. */
@Singleton
public final class Upkeep {
    /**
     * What may come with the report that a job is done.
     *
     * @param time when it was done, if not just now
     */
    @Schema(additionalProperties = Schema.False.class)
    public record WorkReport(
            @Schema(maxLength = MaintenanceDone.MAX_NOTE_CHARS) @Nullable
            String note,

            @Nullable Instant time) {}

    private final Guard guard;
    private final HistoryClient client;
    private final Clock clock;

    Upkeep(Guard guard, HistoryClient client, Clock clock) {
        this.guard = guard;
        this.client = client;
        this.clock = clock;
    }

    /** @param logLimit parsed once the role has been checked */
    public Uni<Maintenance> read(Caller caller, String unit, IntSupplier logLimit) {
        guard.require(caller, Role.READ, unit);
        guard.limit(caller, Rate.QUERY);
        return client.ask(new MaintenanceDue(unit, logLimit.getAsInt()), Maintenance.class, false);
    }

    /**
     * @param key makes a retry harmless, however late it comes
     * @param input not awaited until the role has been checked
     */
    public Uni<Maintenance> done(Caller caller, String unit, String item, @Nullable String key, Uni<WorkReport> input) {
        guard.require(caller, Role.OPERATE, unit);
        guard.limit(caller, Rate.WRITE);
        if (key != null && (key.isEmpty() || key.length() > Commands.MAX_KEY_CHARS)) {
            throw RefusedException.badRequest(
                    "Idempotency-Key must have 1 to " + Commands.MAX_KEY_CHARS + " characters");
        }
        return input.map(report -> new MaintenanceDone(unit, item, caller.name(), note(report), time(report), key))
                .chain(done -> client.ask(done, Maintenance.class, false));
    }

    private static @Nullable String note(WorkReport report) {
        String note = report.note();
        if (note != null && note.length() > MaintenanceDone.MAX_NOTE_CHARS) {
            throw RefusedException.badRequest(
                    "'note' may have at most " + MaintenanceDone.MAX_NOTE_CHARS + " characters");
        }
        return note == null || note.isBlank() ? null : note;
    }

    private @Nullable Instant time(WorkReport report) {
        Instant time = report.time();
        if (time != null && time.isAfter(clock.instant())) {
            throw new Refusal.Invalid("bad_time", "'time' is in the future. Report the work once it is done.")
                    .exception();
        }
        if (time != null && time.isBefore(Instant.EPOCH)) {
            throw new Refusal.Invalid("bad_time", "'time' is before 1970.").exception();
        }
        return time;
    }
}
