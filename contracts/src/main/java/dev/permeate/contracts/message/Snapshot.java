package dev.permeate.contracts.message;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One scan of one unit. Each scanned or derived tag, and each input, is in either {@code values} or {@code bad}. A snapshot is
 * identified by its unit and time.
 *
 * @param time when the scan began, in whole milliseconds: no value in it is older, but for the inputs'
 * @param values the Good tags, typed as {@link TagValueDeserializer} says
 * @param raw the registers behind each tag that the profile marks {@code raw}
 * @param error why the link is down or a read was refused
 * @param probedSeldom true if the link is down and is asked about only now and then, to spare other units on it. It may be
 *     back already, so a stop is worth trying
 */
public record Snapshot(
        int v,
        String unit,
        Instant time,
        Link link,

        @JsonDeserialize(contentUsing = TagValueDeserializer.class)
        Map<String, Object> values,

        Map<String, Status> bad,
        Map<String, List<Integer>> raw,
        @Nullable String error,
        @Nullable Boolean probedSeldom)
        implements UnitMessage {

    public Snapshot(
            int v,
            String unit,
            Instant time,
            Link link,
            Map<String, Object> values,
            Map<String, Status> bad,
            Map<String, List<Integer>> raw,
            @Nullable String error) {
        this(v, unit, time, link, values, bad, raw, error, null);
    }

    public Snapshot {
        bad = bad == null ? Map.of() : bad;
        raw = raw == null ? Map.of() : raw;
    }

    public Status status(String tag) {
        return values.containsKey(tag) ? Status.GOOD : bad.getOrDefault(tag, Status.BAD_WAITING_FOR_INITIAL_DATA);
    }
}
