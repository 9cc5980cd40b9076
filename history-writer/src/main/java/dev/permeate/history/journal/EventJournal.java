package dev.permeate.history.journal;

import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.message.Event;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.SliceQuery;
import dev.permeate.history.database.StorableText;
import dev.permeate.history.runs.RunLog;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Stores events, each once, and reads them back in order of time. */
@Singleton
public final class EventJournal {
    private static final int MAX_ID_CHARS = 512;

    private final HistoryDatabase database;
    private final Counter stored;

    private record Identity(String unit, String id) {}

    EventJournal(HistoryDatabase database, MeterRegistry metrics) {
        this.database = database;
        stored = metrics.counter("permeate.history.events.stored");
    }

    /** @throws IllegalArgumentException if the event could not be told from others once stored */
    public static void check(Event event) {
        String both = event.unit() + event.id();
        if (event.id().isEmpty() || both.length() > MAX_ID_CHARS || !StorableText.isStorable(both)) {
            throw new IllegalArgumentException("an event needs an id, which with its unit is at most " + MAX_ID_CHARS
                    + " characters of valid Unicode, without a NUL");
        }
    }

    /** If two replicas store the same event at once, one fails on its unique key, and finds it stored when it tries again. */
    public Uni<Void> store(List<Event> events) {
        return database.withEntities(() -> add(events).call(RunLog::follow))
                .invoke(added -> stored.increment(added.size()))
                .replaceWithVoid();
    }

    /** Stores the events that are new, in the current transaction, and gives them. */
    private static Uni<List<Event>> add(List<Event> events) {
        List<String> ids = events.stream().map(Event::id).toList();
        return StoredEvent.<StoredEvent>list("eventId in ?1", ids).chain(known -> {
            Set<Identity> seen = new HashSet<>();
            known.forEach(event -> seen.add(new Identity(event.unit, event.eventId)));
            List<Event> fresh = events.stream()
                    .filter(event -> seen.add(new Identity(event.unit(), event.id())))
                    .toList();
            return fresh.isEmpty()
                    ? Uni.createFrom().item(fresh)
                    : StoredEvent.persist(fresh.stream().map(StoredEvent::of)).replaceWith(fresh);
        });
    }

    public Uni<EventPage> read(HistoryQuery.Events query) {
        Map<String, Object> parameters = new HashMap<>();
        parameters.put("kinds", query.kinds().stream().map(Event.Kind::text).toList());
        if (query.units() != null) {
            parameters.put("units", query.units().ids());
        }
        String hql = (query.units() == null ? "" : "unit in :units and ") + "kind in :kinds and "
                + EventSearch.of(query.search()).hql(parameters) + SliceQuery.hql(query.slice(), "time", parameters);
        return database.withEntities(() -> SliceQuery.read(
                        StoredEvent.find(hql, parameters), query.slice().limit(), StoredEvent::position))
                .map(found -> new EventPage(
                        found.rows().stream().map(StoredEvent::toEntry).toList(), found.next()));
    }

    public Uni<Boolean> mentions(String unit) {
        return StorableText.isStorable(unit)
                ? database.count("select 1 from event where unit = $1 limit 1", unit)
                        .map(rows -> rows > 0)
                : Uni.createFrom().item(false);
    }
}
