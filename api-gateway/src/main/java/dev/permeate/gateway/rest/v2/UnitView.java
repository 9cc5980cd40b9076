package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.OperationView;
import dev.permeate.gateway.application.live.ServiceView;
import dev.permeate.gateway.application.live.UnitReading;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One unit with all of its values.
 *
 * @param error why the link is down or some values are bad
 * @param path where it is within its site, from the largest place down
 * @param nameplate by field, such as serial_number
 */
record UnitView(
        String id,
        String name,
        String profile,
        Link link,
        @Nullable Instant time,
        long staleAfterMs,
        @Nullable String error,
        ServiceView service,
        OperationView operation,
        Map<String, TagValue> tags,
        List<String> path,
        Map<String, String> nameplate) {

    /** @param value null unless the status is Good or UncertainLastUsableValue */
    record TagValue(@Nullable Object value, Status status, String unit) {}

    static UnitView of(LiveUnit live) {
        UnitReading reading = live.reading();
        Unit unit = reading.unit();
        Map<String, TagValue> tags = new LinkedHashMap<>();
        for (String name : reading.tags()) {
            tags.put(name, new TagValue(reading.lastValues().get(name), reading.status(name), measure(unit, name)));
        }
        return new UnitView(
                unit.id(),
                unit.name(),
                unit.profile().id(),
                reading.link(),
                reading.time(),
                unit.staleAfter().toMillis(),
                reading.error(),
                ServiceView.of(live.automation()),
                OperationView.of(reading, live.operation(), live.stepsSeen()),
                tags,
                unit.path(),
                unit.nameplate());
    }

    private static String measure(Unit unit, String name) {
        Input input = unit.inputs().get(name);
        if (input != null) {
            return input.unit();
        }
        Profile profile = unit.profile();
        Tag tag = profile.tags().get(name);
        return tag != null
                ? tag.unit()
                : Objects.requireNonNull(profile.derived().get(name)).unit();
    }
}
