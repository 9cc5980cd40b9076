package dev.permeate.gateway.application.live;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot as it came off the topic. Most are replaced before anyone asks for their values, so only the unit, time and
 * link are read at once.
 */
final class ReceivedSnapshot {
    private final byte[] json;
    private final String unit;
    private final Instant time;
    private final Link link;
    private final long began;

    @SuppressWarnings("NullableOptional") // Null until it is parsed; empty if it could not be.
    private volatile @Nullable Optional<Snapshot> parsed;

    private ReceivedSnapshot(byte[] json, String unit, Instant time, Link link, long began) {
        this.json = json;
        this.unit = unit;
        this.time = time;
        this.link = link;
        this.began = began;
    }

    static ReceivedSnapshot read(byte @Nullable [] json, SteadyClock clock) throws UnreadableMessageException {
        if (json == null || !endsLikeAnObject(json)) {
            throw new UnreadableMessageException("it is no whole JSON object");
        }
        String unit = null;
        String time = null;
        String link = null;
        try (JsonParser parser = Json.MAPPER.createParser(json)) {
            parser.nextToken();
            while ((unit == null || time == null || link == null) && parser.nextToken() == JsonToken.FIELD_NAME) {
                String field = parser.currentName();
                parser.nextToken();
                switch (field) {
                    case "unit" -> unit = parser.getValueAsString();
                    case "time" -> time = parser.getValueAsString();
                    case "link" -> link = parser.getValueAsString();
                    default -> parser.skipChildren();
                }
            }
            if (unit == null || time == null || link == null) {
                throw new UnreadableMessageException("'unit', 'time' or 'link' is missing");
            }
            Instant dated = Instant.parse(time);
            return new ReceivedSnapshot(
                    json, unit, dated, Link.valueOf(link.toUpperCase(Locale.ROOT)), clock.millisAt(dated));
        } catch (IOException | DateTimeException | ArithmeticException | IllegalArgumentException e) {
            throw new UnreadableMessageException(String.valueOf(e.getMessage()));
        }
    }

    private static boolean endsLikeAnObject(byte[] json) {
        int last = json.length - 1;
        while (last >= 0 && Character.isWhitespace(json[last])) {
            last--;
        }
        return last >= 0 && json[last] == '}';
    }

    String unit() {
        return unit;
    }

    Instant time() {
        return time;
    }

    Link link() {
        return link;
    }

    /** What its age counts from, on the steady clock. It is fixed on arrival, so no later step of the clock moves it. */
    long began() {
        return began;
    }

    /** Empty if the rest of the record turns out to be unreadable. */
    Optional<Snapshot> snapshot() {
        Optional<Snapshot> snapshot = parsed;
        if (snapshot == null) {
            try {
                snapshot = Optional.of(Topic.SNAPSHOTS.read(json));
            } catch (UnreadableMessageException e) {
                snapshot = Optional.empty();
            }
            parsed = snapshot;
        }
        return snapshot;
    }
}
