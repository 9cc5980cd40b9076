package dev.permeate.gateway.application.subscription;

import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.live.UnitReading;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The data of a {@code snapshot} event. Each tag is in either {@code values} or, also once it is stale, {@code bad}.
 *
 * @param unreadable how many scanned tags are bad with the link up, also among those that were not asked for
 */
@Schema
public record SnapshotView(
        String unit,
        @Nullable Instant time,
        Link link,
        Map<String, Object> values,
        Map<String, Status> bad,
        int unreadable,
        @Nullable String error) {

    /** @param only the tags wanted; empty for all */
    static SnapshotView of(UnitReading reading, Set<String> only) {
        Map<String, Object> good = reading.values();
        Map<String, Object> values = only.isEmpty() ? good : new LinkedHashMap<>();
        Map<String, Status> bad = new LinkedHashMap<>();
        int unreadable = 0;
        for (String tag : reading.tags()) {
            Object value = good.get(tag);
            if (value == null
                    && reading.link() == Link.UP
                    && reading.unit().profile().tags().containsKey(tag)) {
                unreadable++;
            }
            if (!only.isEmpty() && !only.contains(tag)) {
                continue;
            }
            if (value == null) {
                bad.put(tag, reading.status(tag));
            } else if (!only.isEmpty()) {
                values.put(tag, value);
            }
        }
        return new SnapshotView(
                reading.unit().id(), reading.time(), reading.link(), values, bad, unreadable, reading.error());
    }
}
