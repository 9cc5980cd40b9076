package dev.permeate.gateway.opcua.item;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitListener;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.FleetTree;
import dev.permeate.gateway.opcua.node.NodeAttributes;
import dev.permeate.gateway.opcua.node.TagDescription;
import dev.permeate.gateway.opcua.node.TagDescriptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Gives the monitored values of one caller each change of their units. All but the listening happens on one thread, so
 * values arrive in order. If that thread falls behind, a unit's changes are merged and its latest state is sent.
 */
final class ValueFeed implements UnitListener {
    private static final Logger LOG = Logger.getLogger(ValueFeed.class);

    private final Units units;
    private final Caller caller;
    private final Executor thread;
    private final Map<String, Watched> byUnit = new ConcurrentHashMap<>();

    /** @param items with the name of the tag whose plain value each may be, or else an empty text */
    private record Watched(Map<DataItem, String> items, AtomicBoolean due) {}

    ValueFeed(Units units, Caller caller, Executor thread) {
        this.units = units;
        this.caller = caller;
        this.thread = thread;
    }

    void add(List<DataItem> items) {
        thread.execute(() -> {
            for (DataItem item : items) {
                ReadValueId wanted = item.getReadValueId();
                boolean wholeValue = AttributeId.Value.isEqual(wanted.getAttributeId())
                        && Objects.requireNonNullElse(wanted.getIndexRange(), "")
                                .isEmpty();
                byUnit.computeIfAbsent(unitOf(item), absent -> new Watched(new HashMap<>(), new AtomicBoolean()))
                        .items()
                        .put(item, wholeValue ? FleetIds.withinUnit(idOf(item)).intern() : "");
            }
            sendAgain(items);
        });
    }

    void remove(List<DataItem> items) {
        thread.execute(() -> items.forEach(item -> byUnit.computeIfPresent(unitOf(item), (unit, watched) -> {
            watched.items().remove(item);
            return watched.items().isEmpty() ? null : watched;
        })));
    }

    /** An item drops a value that it has had already, so this does no harm to the others of the same unit. */
    void sendAgain(List<DataItem> items) {
        items.stream().map(ValueFeed::unitOf).distinct().forEach(this::changed);
    }

    @Override
    public void onReading(LiveUnit unit, UnitReading previous, UnitReading reading) {
        changed(unit.id());
    }

    @Override
    public void onOperation(LiveUnit unit, @Nullable Operation previous, Operation operation) {
        changed(unit.id());
    }

    @Override
    public void onAlarm(LiveUnit unit, @Nullable AlarmState previous, AlarmState alarm) {
        changed(unit.id());
    }

    @Override
    public void onRemoved(LiveUnit unit) {
        changed(unit.id());
    }

    private void changed(String unit) {
        Watched watched = byUnit.get(unit);
        if (watched != null && watched.due().compareAndSet(false, true)) {
            thread.execute(() -> send(unit, watched));
        }
    }

    private void send(String unit, Watched watched) {
        watched.due().set(false);
        FleetTree tree = new FleetTree(units, caller);
        Function<String, @Nullable DataValue> tagValues = tagValues(tree, unit);
        // Items on the same tag share a value, so that their queues take little memory however many there are.
        Map<String, DataValue> shared = new HashMap<>();
        watched.items().forEach((item, tag) -> {
            if (item.isSamplingEnabled()) {
                try {
                    DataValue value = shared.computeIfAbsent(tag, tagValues);
                    item.setValue(value != null ? value : NodeAttributes.read(tree, caller, item.getReadValueId()));
                } catch (RuntimeException e) {
                    // Neither this item nor those after it may be left with an old value that looks live.
                    LOG.debugf(e, "The item on %s has failed", idOf(item));
                    item.setValue(new DataValue(StatusCodes.Bad_InternalError));
                }
            }
        });
    }

    /** A short cut for nearly all items, which makes no node. It gives null wherever it does not apply. */
    private static Function<String, @Nullable DataValue> tagValues(FleetTree tree, String unit) {
        if (unit.isEmpty()) {
            return name -> null;
        }
        try {
            UnitReading reading = tree.unit(unit).reading();
            Function<String, @Nullable TagDescription> tags = TagDescriptions.of(reading.unit());
            return name -> {
                TagDescription tag = tags.apply(name);
                return tag == null ? null : tag.valueIn(reading);
            };
        } catch (RefusedException removed) {
            return name -> null;
        }
    }

    private static String unitOf(DataItem item) {
        return FleetIds.unitOf(idOf(item));
    }

    private static String idOf(DataItem item) {
        return FleetIds.text(item.getReadValueId().getNodeId()).orElseThrow();
    }
}
