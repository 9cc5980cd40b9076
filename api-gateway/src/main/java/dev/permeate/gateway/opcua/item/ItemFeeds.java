package dev.permeate.gateway.opcua.item;

import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.application.live.AlarmFilter;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.subscription.Subscriptions;
import dev.permeate.gateway.opcua.node.FleetTree;
import dev.permeate.gateway.opcua.session.ClientIdentity;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.smallrye.mutiny.Uni;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;

/** Keeps a feed of values and one of events for each caller that monitors something, and for no longer than it does. */
public final class ItemFeeds implements AutoCloseable {
    private final Units units;
    private final Alarms alarms;
    private final Subscriptions subscriptions;
    private final Map<ClientIdentity.Rights, Feeds> byCaller = new HashMap<>();

    // Events have a thread to themselves, so that no flood of values holds up an alarm.
    private final ExecutorService valueThread = thread("opcua-values");
    private final ExecutorService eventThread = thread("opcua-events");

    private record Feeds(ValueFeed values, EventFeed events, List<Guard.Watch> watches, Set<MonitoredItem> items) {}

    public ItemFeeds(Units units, Alarms alarms, Subscriptions subscriptions) {
        this.units = units;
        this.alarms = alarms;
        this.subscriptions = subscriptions;
    }

    public synchronized void addValues(List<DataItem> items) {
        open(items).values().add(items);
    }

    public synchronized void removeValues(List<DataItem> items) {
        feedsOf(items.get(0)).ifPresent(feeds -> feeds.values().remove(items));
        forget(items);
    }

    public synchronized void sendAgain(List<DataItem> items) {
        items.stream()
                .findFirst()
                .flatMap(this::feedsOf)
                .ifPresent(feeds -> feeds.values().sendAgain(items));
    }

    public synchronized void addEvents(List<EventItem> items) {
        open(items).events().add(items);
    }

    public synchronized void removeEvents(List<EventItem> items) {
        feedsOf(items.get(0)).ifPresent(feeds -> feeds.events().remove(items));
        forget(items);
    }

    /** Replays the caller's retained alarms to these of its items. */
    public synchronized Uni<Void> refresh(Caller caller, List<EventItem> items) {
        Optional<EventFeed> feed =
                items.stream().findFirst().flatMap(this::feedsOf).map(Feeds::events);
        // On the events' thread, so that no older state of an alarm can follow a newer one and be its last.
        return Uni.createFrom()
                .item(() -> alarms.list(caller, List.of(), () -> new AlarmFilter(false, false)))
                .invoke(retained ->
                        feed.ifPresent(events -> events.refresh(items, retained, new FleetTree(units, caller))))
                .replaceWithVoid()
                .runSubscriptionOn(eventThread);
    }

    /** The place or unit of every event item. */
    synchronized List<String> notifiers() {
        return byCaller.values().stream()
                .flatMap(feeds -> feeds.events().notifiers())
                .toList();
    }

    @Override
    public synchronized void close() {
        byCaller.values().forEach(feeds -> feeds.watches().forEach(Guard.Watch::close));
        byCaller.clear();
        valueThread.shutdownNow();
        eventThread.shutdownNow();
    }

    /** Milo reports the items of one subscription at a time, so they all have one caller. */
    private Feeds open(List<? extends MonitoredItem> items) {
        Session session = items.get(0).getSession();
        ClientIdentity client = ClientIdentity.of(session);
        Feeds feeds = byCaller.computeIfAbsent(client.rights(), absent -> {
            ValueFeed values = new ValueFeed(units, client.caller(), valueThread);
            EventFeed events = new EventFeed(session.getServer(), eventThread);
            List<Guard.Watch> watches = List.of(
                    subscriptions.listen(client.caller(), values), subscriptions.listen(client.caller(), events));
            return new Feeds(values, events, watches, Collections.newSetFromMap(new IdentityHashMap<>()));
        });
        feeds.items().addAll(items);
        return feeds;
    }

    private void forget(List<? extends MonitoredItem> items) {
        byCaller.computeIfPresent(ClientIdentity.of(items.get(0).getSession()).rights(), (rights, feeds) -> {
            items.forEach(feeds.items()::remove);
            if (!feeds.items().isEmpty()) {
                return feeds;
            }
            feeds.watches().forEach(Guard.Watch::close);
            return null;
        });
    }

    private Optional<Feeds> feedsOf(MonitoredItem item) {
        return Optional.ofNullable(
                byCaller.get(ClientIdentity.of(item.getSession()).rights()));
    }

    private static ExecutorService thread(String name) {
        return Executors.newSingleThreadExecutor(new DefaultThreadFactory(name, true));
    }
}
