package dev.permeate.gateway.opcua.node;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** The nodes that one caller may see. It remembers what it has looked up, so it serves one request and no more. */
public final class FleetTree {
    private final Units units;
    private final Caller caller;
    private final Map<String, Supplier<LiveUnit>> found = new HashMap<>();
    private @Nullable Map<String, Contents> places;
    private @Nullable FleetNode last;

    private record Contents(Set<String> places, List<LiveUnit> units) {
        Contents() {
            this(new LinkedHashSet<>(), new ArrayList<>());
        }
    }

    public FleetTree(Units units, Caller caller) {
        this.units = units;
        this.caller = caller;
    }

    /** Refuses if there is no such node, or the caller may not read its unit. */
    public FleetNode find(String id) {
        // Milo asks for several attributes of a node, one after another.
        if (last == null || !last.id().equals(id)) {
            last = (FleetIds.isPlace(id) ? place(id) : UnitNodes.find(unit(FleetIds.unitOf(id)), id))
                    .orElseThrow(FleetTree::unknownNode);
        }
        return last;
    }

    public static RefusedException unknownNode() {
        return new Refusal.NotFound("unknown_node", "There is no such node").exception();
    }

    /** A refusal is remembered too, so that one request makes one entry in the journal for each unit. */
    public LiveUnit unit(String id) {
        return found.computeIfAbsent(id, this::lookUp).get();
    }

    /** The units whose events show on a place or a unit. */
    public List<Unit> unitsUnder(String notifier) {
        return units.list(caller).stream()
                .map(LiveUnit::unit)
                .filter(unit -> FleetIds.covers(notifier, unit))
                .toList();
    }

    private Supplier<LiveUnit> lookUp(String id) {
        try {
            LiveUnit unit = units.find(caller, id);
            return () -> unit;
        } catch (RefusedException e) {
            return () -> {
                throw e;
            };
        }
    }

    /** A place exists for a caller only if it holds a unit that the caller may read. */
    private Optional<FleetNode> place(String id) {
        Contents contents = places().get(id);
        if (contents == null) {
            return Optional.empty();
        }
        int slash = id.lastIndexOf('/');
        NodeId parent = slash == 0 ? NodeIds.ObjectsFolder : FleetIds.nodeId(id.substring(0, slash));
        return Optional.of(FleetNode.of(
                        id, parent, NodeIds.Organizes, FleetNode.own(id.substring(slash + 1)), new FleetNode.Place())
                .with(self -> Stream.concat(
                                contents.places().stream().flatMap(inner -> place(inner).stream()),
                                contents.units().stream().map(UnitNodes::of))
                        .toList()));
    }

    private Map<String, Contents> places() {
        if (places == null) {
            Map<String, Contents> all = new HashMap<>(Map.of(FleetIds.FLEET, new Contents()));
            for (LiveUnit unit : units.list(caller)) {
                String place = FleetIds.placeOf(unit.unit());
                all.computeIfAbsent(place, absent -> new Contents()).units().add(unit);
                while (!place.equals(FleetIds.FLEET)) {
                    String outer = place.substring(0, place.lastIndexOf('/'));
                    all.computeIfAbsent(outer, absent -> new Contents())
                            .places()
                            .add(place);
                    place = outer;
                }
            }
            places = all;
        }
        return places;
    }
}
