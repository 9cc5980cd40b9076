package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A unit's last few errors. Changes are made under the unit's lock, and reads need none. */
final class RecentErrors {
    private record SpacedChange(int from, int to, Duration sinceFirst) {}

    private final SteadyClock clock;
    private final int kept;
    private volatile List<UnitError> logged = List.of();

    RecentErrors(SteadyClock clock, int kept) {
        this.clock = clock;
        this.kept = kept;
    }

    int count() {
        return logged.size();
    }

    List<UnitError> latest(int most, UnitReading reading) {
        String standing = reading.error();
        List<UnitError> errors = new ArrayList<>(last(logged, most));
        if (standing != null
                && errors.stream()
                        .noneMatch(error -> error instanceof UnitError.Failure failure
                                && failure.text().equals(standing))) {
            errors.add(new UnitError.Failure(reading.time(), standing));
        }
        return last(errors, Math.min(most, kept));
    }

    /** Only a link that was up can be lost, so a PLC that has never answered adds nothing to the count. */
    void onReading(UnitReading previous, UnitReading reading) {
        if (previous.link() == Link.UP && reading.link() == Link.DOWN) {
            add(new UnitError.Failure(
                    clock.instant(), Objects.requireNonNullElse(reading.error(), "PLC connection failed")));
        }
    }

    void onOperation(@Nullable Operation previous, Operation operation) {
        List<EventDetails.ModeChange> changes = operation.externalChanges();
        changes.stream()
                .skip(previous == null ? 0 : alreadyListed(previous.externalChanges(), changes))
                .forEach(change -> add(new UnitError.PanelChange(change)));
        for (CommandState command : operation.commands()) {
            if (command.status() == CommandState.Progress.FAILED && !hadFailed(previous, command.id())) {
                add(new UnitError.Failure(command.ended(), "The " + command.name() + " failed: " + command.reason()));
            }
        }
    }

    /**
     * How many changes at the head of the new list repeat the tail of the old one. When the clock is set, the orchestrator moves all their
     * times by the step, so only the gaps between them are sure to stay.
     */
    private static int alreadyListed(List<EventDetails.ModeChange> before, List<EventDetails.ModeChange> changes) {
        int unmoved = before.isEmpty() ? 0 : changes.indexOf(before.get(before.size() - 1)) + 1;
        if (unmoved > 0) {
            return unmoved;
        }
        int count = Math.min(before.size(), changes.size());
        while (count > 0
                && !pattern(before.subList(before.size() - count, before.size()))
                        .equals(pattern(changes.subList(0, count)))) {
            count--;
        }
        return count;
    }

    private static List<SpacedChange> pattern(List<EventDetails.ModeChange> changes) {
        return changes.stream()
                .map(change -> new SpacedChange(
                        change.from(),
                        change.to(),
                        Duration.between(changes.get(0).time(), change.time())))
                .toList();
    }

    private static boolean hadFailed(@Nullable Operation previous, String id) {
        return previous != null
                && previous.commands().stream()
                        .anyMatch(
                                command -> command.id().equals(id) && command.status() == CommandState.Progress.FAILED);
    }

    private void add(UnitError error) {
        List<UnitError> errors = new ArrayList<>(logged);
        errors.add(error);
        logged = last(errors, kept);
    }

    private static List<UnitError> last(List<UnitError> errors, int count) {
        return List.copyOf(errors.subList(Math.max(0, errors.size() - count), errors.size()));
    }
}
