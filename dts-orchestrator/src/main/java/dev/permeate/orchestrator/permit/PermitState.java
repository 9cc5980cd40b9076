package dev.permeate.orchestrator.permit;

import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.UnitAlarms;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@link StartPermit} keeps between inputs.
 *
 * @param service null if it has never been set
 * @param alarms all that are active or unacknowledged, since the fleet file may add any of them to {@code stop_on}
 * @param awaitsResume the schedules came from a backup, and nobody has said that they may run
 */
public record PermitState(@Nullable ServiceStatus service, List<StandingAlarm> alarms, boolean awaitsResume) {
    public static final PermitState EMPTY = new PermitState(null, List.of(), false);

    /** @param since when it last became active */
    public record StandingAlarm(String id, boolean active, boolean acked, Instant since) {}

    /** Shelving only silences an alarm, so it still protects. One that is disabled, or suppressed by its rule, does not. */
    public PermitState withAlarms(UnitAlarms all) {
        return new PermitState(
                service,
                all.alarms().stream()
                        .filter(alarm -> alarm.enabled() && !alarm.suppressed() && (alarm.active() || !alarm.acked()))
                        .map(alarm -> new StandingAlarm(
                                alarm.id(),
                                alarm.active(),
                                alarm.acked(),
                                Objects.requireNonNullElse(alarm.activeSince(), Instant.EPOCH)))
                        .toList(),
                awaitsResume);
    }
}
