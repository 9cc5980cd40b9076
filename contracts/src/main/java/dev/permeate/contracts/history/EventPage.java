package dev.permeate.contracts.history;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page of the journal. {@code next} is null on the last. */
public record EventPage(List<JournalEntry> events, Slice.@Nullable Position next) {
    public record JournalEntry(
            String id,
            String unit,
            @MillisecondTime Instant time,
            String kind,
            String user,
            String message,
            JsonNode details) {}
}
