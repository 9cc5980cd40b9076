package dev.permeate.gateway.application.command;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.WriteClass;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Checks and carries out the write of one tag. */
@Singleton
public final class TagWrites {
    private static final List<Role> WRITERS = List.of(Role.OPERATE, Role.TUNE, Role.CONFIGURE);

    /**
     * @param value a number in engineering units, a boolean or a string
     * @param nearest whether a number between two of the tag's steps is rounded, and not refused
     */
    @Schema(additionalProperties = Schema.False.class)
    public record NewValue(Object value, boolean nearest) {}

    /**
     * @param value as read back, which is not always what was written: the PLC's program may act on it at once
     * @param status of the read-back
     * @param asWritten whether it reads back as it was written; null if it could not be read back
     */
    public record Written(
            String tag,
            Object written,
            @Nullable Object value,
            Status status,
            Instant time,
            @Nullable String note,
            @Nullable Boolean asWritten) {}

    private record Checked(Tag tag, Object value) {}

    private final Guard guard;
    private final LiveFleet fleet;
    private final Commands commands;
    private final RefusalJournal journal;

    TagWrites(Guard guard, LiveFleet fleet, Commands commands, RefusalJournal journal) {
        this.guard = guard;
        this.fleet = fleet;
        this.commands = commands;
        this.journal = journal;
    }

    /** @param input awaited once the unit has been checked, and parsed once the tag has; what it refuses is journalled */
    public Uni<Written> write(Caller caller, String unitId, String name, Uni<Supplier<NewValue>> input) {
        return write(caller, Optional::empty, unitId, name, input.map(parser -> tag -> parser.get()));
    }

    /** The same, for a door that knows when the write was sent, and needs the tag to read the value. */
    public Uni<Written> write(
            Caller caller, SentAt sentAt, String unitId, String name, Uni<Function<Tag, NewValue>> input) {
        // The role that it takes depends on the tag. Only someone who may write some tag is told about this one.
        Role anyWriter = WRITERS.stream()
                .filter(role -> caller.has(role, unitId))
                .findFirst()
                .orElse(Role.OPERATE);
        guard.require(caller, anyWriter, unitId);
        LiveUnit unit = fleet.unit(unitId);
        return input.map(parser -> journal.check(CommandAttempt.write(caller, unit, name), () -> {
                    Tag tag = find(unit.unit(), name);
                    guard.require(caller, role(tag), unitId);
                    return new Checked(tag, WritableValues.checked(tag, parser.apply(tag)));
                }))
                .chain(checked -> commands.write(
                                caller,
                                sentAt,
                                unit,
                                name + " = " + checked.value(),
                                new PlcAction.Write(name, checked.value(), null))
                        .map(reply -> written(checked.tag(), checked.value(), reply)));
    }

    private static Tag find(Unit unit, String name) {
        Profile profile = unit.profile();
        Tag tag = profile.tags().get(name);
        if (tag != null) {
            return tag;
        }
        Input input = unit.inputs().get(name);
        if (input != null) {
            throw readOnly(
                    name,
                    input.from() == null
                            ? "it is an input. Send its value to PUT /api/v2/units/" + unit.id() + "/inputs/" + name
                            : "it is an input, which takes its values from "
                                    + input.from().text());
        }
        throw profile.derived().containsKey(name)
                ? readOnly(name, "it is computed from other tags")
                : new Refusal.NotFound("unknown_tag", "This unit has no tag '" + name + "'").exception();
    }

    private static Role role(Tag tag) {
        WriteClass write = tag.write();
        if (write == null) {
            throw readOnly(tag.name(), "its profile gives it no write class");
        }
        return switch (write) {
            case OPERATE -> Role.OPERATE;
            case TUNE -> Role.TUNE;
            case CONFIGURE -> Role.CONFIGURE;
            case SEQUENCE -> throw readOnly(tag.name(), "only the profile's own sequences write it");
        };
    }

    private static Written written(Tag tag, Object value, PlcReply reply) {
        String name = tag.name();
        Object readBack = reply.values().get(name);
        Status status = readBack != null ? Status.GOOD : reply.bad().getOrDefault(name, Status.BAD_NO_DATA);
        Boolean asWritten = readBack == null ? null : WritableValues.readsAsWritten(tag, value, readBack);
        return new Written(name, value, readBack, status, reply.time(), reply.reason(), asWritten);
    }

    private static RefusedException readOnly(String name, String why) {
        return new Refusal.Invalid("read_only", "The tag '" + name + "' is read-only: " + why).exception();
    }
}
