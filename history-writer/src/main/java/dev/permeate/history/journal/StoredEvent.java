package dev.permeate.history.journal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.history.database.StorableText;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** A row of the journal. */
@Entity
@Table(name = "event")
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
public class StoredEvent extends PanacheEntityBase {
    @Id
    @Column(name = "key")
    @GeneratedValue(generator = "event_key")
    @SequenceGenerator(name = "event_key", sequenceName = "event_key", allocationSize = 50)
    Long serial;

    @Column(name = "id")
    String eventId;

    Instant time;
    String unit;
    String kind;

    @Column(name = "user_name")
    String userName;

    String message;
    String details;

    @Nullable
    String alarm;

    @Column(name = "alarm_change")
    @Nullable
    String alarmChange;

    static StoredEvent of(Event event) {
        JsonNode details = storable(event.details());
        StoredEvent stored = new StoredEvent();
        stored.eventId = event.id();
        stored.time = event.time().truncatedTo(ChronoUnit.MILLIS);
        stored.unit = event.unit();
        stored.kind = event.kind().text();
        stored.userName = StorableText.storable(event.user());
        stored.message = StorableText.storable(event.message());
        stored.details = details.toString();
        if (event.kind() == Event.Kind.ALARM && details.path("alarm").isTextual()) {
            stored.alarm = details.path("alarm").textValue();
            stored.alarmChange = details.path("change").textValue();
        }
        return stored;
    }

    Slice.Position position() {
        return new Slice.Position(time.toEpochMilli(), serial);
    }

    EventPage.JournalEntry toEntry() {
        try {
            return new EventPage.JournalEntry(
                    eventId, unit, time, kind, userName, message, Json.MAPPER.readTree(details));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One NUL would make every analyst's query of the details fail. */
    private static JsonNode storable(JsonNode node) {
        if (node.isObject()) {
            ObjectNode copy = Json.MAPPER.createObjectNode();
            node.properties()
                    .forEach(field -> copy.set(StorableText.storable(field.getKey()), storable(field.getValue())));
            return copy;
        }
        if (node.isArray()) {
            ArrayNode copy = Json.MAPPER.createArrayNode();
            node.forEach(item -> copy.add(storable(item)));
            return copy;
        }
        return node.isTextual() ? TextNode.valueOf(StorableText.storable(node.textValue())) : node;
    }
}
