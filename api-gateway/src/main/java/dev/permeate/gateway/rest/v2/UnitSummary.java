package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Link;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.ServiceView;
import dev.permeate.gateway.application.live.StepView;
import dev.permeate.gateway.application.live.UnitReading;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of the fleet list.
 *
 * @param staleAfterMs three scans plus the timeout
 * @param mode null unless it is a watermaker whose mode is Good
 * @param step null unless a run is under way
 * @param alarms how many are retained
 * @param worstSeverity of the retained alarms that are neither shelved nor suppressed
 * @param inputs the unit of measure of each. Units of one profile may differ in these
 * @param path where it is within its site, from the largest place down
 * @param nameplate by field, such as serial_number
 */
record UnitSummary(
        String id,
        String name,
        String profile,
        String site,
        Link link,
        @Nullable Instant time,
        long staleAfterMs,
        @Nullable Integer mode,
        @Nullable String modeLabel,
        @Nullable StepView step,
        int alarms,
        @Nullable Integer worstSeverity,
        ServiceView service,
        Map<String, String> inputs,
        List<String> path,
        Map<String, String> nameplate) {

    static UnitSummary of(LiveUnit live) {
        UnitReading reading = live.reading();
        Unit unit = reading.unit();
        List<AlarmState> retained =
                live.alarms().stream().filter(AlarmState::retain).toList();
        Integer worst = retained.stream()
                .filter(alarm -> alarm.shelving() == AlarmState.Shelving.UNSHELVED && !alarm.suppressed())
                .map(AlarmState::severity)
                .max(Comparator.naturalOrder())
                .orElse(null);
        Map<String, String> inputs = new LinkedHashMap<>();
        unit.inputs().forEach((name, input) -> inputs.put(name, input.unit()));
        return new UnitSummary(
                unit.id(),
                unit.name(),
                unit.profile().id(),
                unit.site(),
                reading.link(),
                reading.time(),
                unit.staleAfter().toMillis(),
                reading.mode(),
                reading.modeLabel(),
                StepView.of(reading, live.operation()),
                retained.size(),
                worst,
                ServiceView.of(live.automation()),
                inputs,
                unit.path(),
                unit.nameplate());
    }
}
