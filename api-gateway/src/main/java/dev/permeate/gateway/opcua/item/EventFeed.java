package dev.permeate.gateway.opcua.item;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitListener;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.FleetTree;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Gives the event items of one caller every event of their units, in order, on one thread. None is merged with another. */
final class EventFeed implements UnitListener {
    private static final Logger LOG = Logger.getLogger(EventFeed.class);

    private final OpcUaServer server;
    private final Executor thread;

    /** With the place or unit whose events each takes. */
    private final Map<EventItem, String> items = new ConcurrentHashMap<>();

    EventFeed(OpcUaServer server, Executor thread) {
        this.server = server;
        this.thread = thread;
    }

    void add(List<EventItem> added) {
        for (EventItem item : added) {
            FleetIds.notifier(item.getReadValueId().getNodeId()).ifPresent(notifier -> items.put(item, notifier));
        }
    }

    void remove(List<EventItem> removed) {
        removed.forEach(items::remove);
    }

    Stream<String> notifiers() {
        return items.values().stream();
    }

    @Override
    public void onAlarm(LiveUnit unit, @Nullable AlarmState previous, AlarmState alarm) {
        if (alarm.eventId() == null || items.isEmpty()) {
            return;
        }
        if (previous == null || !alarm.eventId().equals(previous.eventId())) {
            send(unit.unit(), alarm);
        } else if (previous.enabled() && !alarm.enabled()) {
            send(unit.unit(), withdrawn(previous, alarm.changed()));
        }
    }

    /** Otherwise a client would list the unit's alarms for ever. */
    @Override
    public void onRemoved(LiveUnit unit) {
        unit.alarms().stream()
                .filter(AlarmState::retain)
                .forEach(alarm -> send(unit.unit(), withdrawn(alarm, Instant.now())));
    }

    /** Replays the alarms to these items alone, between the two markers. It must run on the feed's thread. */
    void refresh(List<EventItem> asking, List<AlarmState> retained, FleetTree tree) {
        FilteredEvent start = FilteredEvent.marker(server, NodeIds.RefreshStartEventType, "The refresh begins");
        FilteredEvent end = FilteredEvent.marker(server, NodeIds.RefreshEndEventType, "The refresh has ended");
        List<EventItem> sampling =
                asking.stream().filter(EventItem::isSamplingEnabled).toList();
        sampling.forEach(item -> item.onEvent(start));
        try {
            retained.forEach(alarm -> deliver(sampling, tree.unit(alarm.unit()).unit(), alarm));
        } finally {
            sampling.forEach(item -> item.onEvent(end));
        }
    }

    private void send(Unit unit, AlarmState alarm) {
        thread.execute(() -> deliver(items.keySet(), unit, alarm));
    }

    private void deliver(Collection<EventItem> candidates, Unit unit, AlarmState alarm) {
        FilteredEvent event = FilteredEvent.of(server, unit, alarm);
        for (EventItem item : candidates) {
            String notifier = items.get(item);
            if (notifier != null && item.isSamplingEnabled() && FleetIds.covers(notifier, unit)) {
                try {
                    item.onEvent(event);
                } catch (RuntimeException e) {
                    // One client's filter must not cost the others an alarm.
                    LOG.warnf("An OPC UA client's event filter has failed on %s: %s", alarm.eventId(), e);
                }
            }
        }
    }

    /** The last event of an alarm that exists no longer. It needs an id of its own. */
    private static AlarmState withdrawn(AlarmState last, @Nullable Instant time) {
        return LiveUnit.withdrawn(last, last.eventId() + ":removed", Objects.requireNonNullElseGet(time, Instant::now));
    }
}
