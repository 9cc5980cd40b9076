package dev.permeate.gateway.application.fleet;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.command.CommandInput;
import dev.permeate.gateway.application.command.CommandRequest;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries out the stops that are owed to units which are about to be removed, since afterwards nothing could. */
@Singleton
final class OwedStops {
    /** A stop is accepted within 30 s, but mostly at once. Its pump then has 15 s to read off. */
    private static final Duration PATIENCE = Duration.ofSeconds(45);

    private static final Duration PAUSE = Duration.ofMillis(100);

    private static final CommandInput STOP = new CommandInput() {
        @Override
        public Optional<String> name() {
            return Optional.of(Command.STOP);
        }

        @Override
        public CommandRequest request() {
            return new CommandRequest(Command.STOP, false);
        }

        @Override
        public @Nullable Key key() {
            return null;
        }

        @Override
        public Optional<Instant> sentAt() {
            return Optional.empty();
        }
    };

    private final LiveFleet fleet;
    private final Commands commands;

    OwedStops(LiveFleet fleet, Commands commands) {
        this.fleet = fleet;
        this.commands = commands;
    }

    /** Whether the unit's run has a target or a limit, or a stop or a flush has been accepted and is not done. */
    boolean isOwed(String unit) {
        return fleet.find(unit)
                .map(LiveUnit::operation)
                .filter(operation -> operation.automationOrNone().target() != null
                        || operation.commands().stream()
                                .anyMatch(command -> command.ended() == null
                                        && (command.name().equals(Command.STOP)
                                                || command.name().equals(Command.FLUSH))))
                .isPresent();
    }

    /** It fails with a refusal unless every one of the units has been stopped. */
    Uni<Void> carryOut(Caller caller, List<String> units) {
        return Multi.createFrom()
                .iterable(units)
                .onItem()
                .transformToUniAndMerge(unit -> stop(caller, unit))
                .onItem()
                .ignoreAsUni();
    }

    static RefusedException notCarriedOut(String unit, String why) {
        return new Refusal.Conflict(
                        "stop_owed",
                        "Nothing was removed, since " + unit + " is owed a stop that could not be carried out: "
                                + why.replaceFirst("\\.$", "")
                                + ". Stop it at the panel, or add abandon=true to remove it all the same")
                .exception();
    }

    private Uni<String> stop(Caller caller, String unit) {
        return Uni.createFrom()
                .deferred(() -> commands.send(caller, unit, Uni.createFrom().item(STOP)))
                // A run that has ended by itself meanwhile refuses the stop, and needs none.
                .onFailure(failure -> hasEnded(unit))
                .recoverWithNull()
                .onFailure(RefusedException.class)
                .transform(failure -> notCarriedOut(unit, failure.refusal().message()))
                .onItem()
                .ifNotNull()
                .transformToUni(
                        accepted -> awaitEnd(unit, accepted.command().id(), System.nanoTime() + PATIENCE.toNanos()));
    }

    private boolean hasEnded(String unit) {
        return !isOwed(unit)
                && fleet.find(unit)
                        .map(LiveUnit::operation)
                        .map(Operation::run)
                        .filter(run -> run.ended() == null)
                        .isEmpty();
    }

    private Uni<String> awaitEnd(String unit, String id, long deadline) {
        CommandState stop = fleet.unit(unit).command(id).orElse(null);
        if (stop != null && stop.status() == CommandState.Progress.DONE && !isOwed(unit)) {
            return Uni.createFrom().item(unit);
        }
        boolean failed = stop != null && stop.ended() != null && stop.status() != CommandState.Progress.DONE;
        if (failed || System.nanoTime() - deadline > 0) {
            String reason = stop == null ? null : stop.reason();
            return Uni.createFrom()
                    .failure(notCarriedOut(
                            unit, reason != null ? reason : "it was not done within " + PATIENCE.toSeconds() + " s"));
        }
        return Uni.createFrom().voidItem().onItem().delayIt().by(PAUSE).chain(() -> awaitEnd(unit, id, deadline));
    }
}
