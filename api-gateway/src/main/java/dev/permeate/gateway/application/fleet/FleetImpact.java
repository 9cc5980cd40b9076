package dev.permeate.gateway.application.fleet;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a change does to the units at work.
 *
 * @param unitsRescanned those that stay, and whose scanning starts afresh
 * @param alarmsRemoved the rules that go, with their units or from them
 * @param runsUnderWay the units that are removed, or moved to another PLC or profile, and are running
 */
public record FleetImpact(List<String> unitsRescanned, List<RemovedAlarm> alarmsRemoved, List<String> runsUnderWay) {
    /** @param active whether it stands now */
    public record RemovedAlarm(String unit, String alarm, boolean active) {}

    static FleetImpact of(Fleet before, Fleet after, LiveFleet live) {
        List<String> rescanned = new ArrayList<>();
        List<RemovedAlarm> alarms = new ArrayList<>();
        List<String> running = new ArrayList<>();
        for (Unit old : before.units().values()) {
            Unit next = after.units().get(old.id());
            if (old.equals(next)) {
                continue;
            } else if (next != null) {
                rescanned.add(old.id());
            }
            Optional<LiveUnit> state = live.find(old.id());
            Set<String> kept = next == null
                    ? Set.of()
                    : next.profile().alarms().stream().map(AlarmRule::id).collect(Collectors.toSet());
            old.profile().alarms().stream()
                    .map(AlarmRule::id)
                    .filter(id -> !kept.contains(id))
                    .forEach(id -> alarms.add(new RemovedAlarm(
                            old.id(),
                            id,
                            state.flatMap(unit -> unit.alarm(id))
                                    .filter(AlarmState::active)
                                    .isPresent())));
            if ((next == null || isMoved(old, next))
                    && state.map(LiveUnit::operation)
                            .filter(FleetImpact::isBusy)
                            .isPresent()) {
                running.add(old.id());
            }
        }
        return new FleetImpact(rescanned, alarms, running);
    }

    private static boolean isMoved(Unit old, Unit next) {
        return !next.hasSamePlcAs(old)
                || !next.site().equals(old.site())
                || !next.profile().id().equals(old.profile().id());
    }

    /** A start that has been accepted counts, although its run may not show yet. */
    private static boolean isBusy(Operation operation) {
        return (operation.run() != null && operation.run().ended() == null)
                || operation.automationOrNone().target() != null
                || operation.commands().stream().anyMatch(command -> command.ended() == null);
    }
}
