package dev.permeate.gateway.opcua.node;

import dev.permeate.contracts.fleet.Unit;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * The string ids of the namespace. A unit's nodes begin with the unit's id, and places begin with a slash, which no
 * unit's id can have.
 */
public final class FleetIds {
    public static final String NAMESPACE_URI = "urn:permeate";

    /** It follows those of OPC UA itself and of the server. */
    public static final int NAMESPACE = 2;

    public static final String FLEET = "/Fleet";
    public static final String COMMANDS = "commands/";
    public static final String ALARMS = "alarms/";

    private FleetIds() {}

    public static NodeId nodeId(String id) {
        return new NodeId(NAMESPACE, id);
    }

    /** Empty for a node of another namespace. */
    public static Optional<String> text(@Nullable NodeId id) {
        return id != null && id.getNamespaceIndex().intValue() == NAMESPACE && id.getIdentifier() instanceof String text
                ? Optional.of(text)
                : Optional.empty();
    }

    public static boolean isPlace(String id) {
        return id.startsWith("/");
    }

    /** Empty for a place. */
    public static String unitOf(String id) {
        int slash = id.indexOf('/');
        return slash < 0 ? id : id.substring(0, slash);
    }

    /** What follows the unit's id and its slash. */
    public static String withinUnit(String id) {
        int slash = id.indexOf('/');
        return slash < 0 ? "" : id.substring(slash + 1);
    }

    public static String placeOf(Unit unit) {
        return FLEET + "/" + unit.site() + (unit.path().isEmpty() ? "" : "/" + String.join("/", unit.path()));
    }

    /** Whether a unit's events show on that node: the unit itself, or a place above it. */
    public static boolean covers(String notifier, Unit unit) {
        return notifier.equals(unit.id()) || (placeOf(unit) + "/").startsWith(notifier + "/");
    }

    /** The place or unit whose events a node gives. Server gives those of the whole fleet. */
    public static Optional<String> notifier(NodeId id) {
        return id.equals(NodeIds.Server) ? Optional.of(FLEET) : text(id);
    }
}
