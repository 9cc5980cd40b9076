package dev.permeate.gateway.opcua.session;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** Every limit of the OPC UA server. Clients can read most of them under ServerCapabilities. */
public final class OpcUaLimits implements OpcUaServerConfigLimits {
    public static final int CONNECTIONS = 500;
    public static final int CONNECTS_A_SECOND_PER_ADDRESS = 20;
    public static final int THREADS = 1000;
    public static final int MESSAGE_BYTES = 4 << 20;
    public static final int NESTING = 32;
    public static final int SESSIONS_PER_USER = 25;
    public static final int REQUESTS_PER_SESSION = 32;
    public static final int NOTIFICATIONS_PER_PUBLISH = 4000;
    public static final int UNACKNOWLEDGED_MESSAGES = 20;
    public static final int VALUE_QUEUE = 32;
    public static final int UNIT_EVENT_ITEMS = 5000;
    public static final int SPARE_UNIT_EVENTS = 100;
    public static final int FLEET_EVENT_ITEMS = 100;
    public static final int FLEET_EVENT_QUEUE = 20_000;
    public static final int EVENT_FIELDS = 250;
    public static final int FILTER_ELEMENTS = 64;
    public static final int ITEMS_PER_REQUEST = 50_000;
    public static final int ACTIONS_PER_REQUEST = 100;
    public static final int HISTORY_NODES_PER_REQUEST = 50;
    public static final int HISTORY_CONTINUATION_POINTS = 100;

    /** The operations of a request, unless it has none or too many. */
    public static <T> List<T> operations(T @Nullable [] given, int most) throws UaException {
        if (given == null || given.length == 0) {
            throw new UaException(StatusCodes.Bad_NothingToDo);
        }
        if (given.length > most) {
            throw new UaException(StatusCodes.Bad_TooManyOperations);
        }
        return Arrays.asList(given);
    }

    @Override
    public UInteger getMaxSessions() {
        return uint(100);
    }

    @Override
    public UInteger getMaxSubscriptions() {
        return uint(2000);
    }

    @Override
    public UInteger getMaxSubscriptionsPerSession() {
        return uint(1000);
    }

    @Override
    public UInteger getMaxMonitoredItems() {
        return uint(150_000);
    }

    @Override
    public UInteger getMaxMonitoredItemsPerSession() {
        return uint(120_000);
    }

    @Override
    public Double getMinPublishingInterval() {
        return 50.0;
    }

    /** What a client gets if it asks for less than the least. */
    @Override
    public Double getDefaultPublishingInterval() {
        return getMinPublishingInterval();
    }

    @Override
    public Double getMaxPublishingInterval() {
        return (double) Duration.ofMinutes(10).toMillis();
    }

    @Override
    public Double getMaxSubscriptionLifetime() {
        return (double) Duration.ofHours(1).toMillis();
    }

    @Override
    public UInteger getMaxMonitoredItemsPerCall() {
        return uint(ITEMS_PER_REQUEST);
    }

    @Override
    public UInteger getMaxNodesPerRead() {
        return uint(ITEMS_PER_REQUEST);
    }

    @Override
    public UInteger getMaxNodesPerBrowse() {
        return uint(1000);
    }

    @Override
    public UInteger getMaxNodesPerTranslateBrowsePathsToNodeIds() {
        return uint(1000);
    }

    @Override
    public UInteger getMaxNodesPerRegisterNodes() {
        return uint(ITEMS_PER_REQUEST);
    }

    @Override
    public UInteger getMaxNodesPerWrite() {
        return uint(ACTIONS_PER_REQUEST);
    }

    @Override
    public UInteger getMaxNodesPerMethodCall() {
        return uint(ACTIONS_PER_REQUEST);
    }

    @Override
    public UInteger getMaxNodesPerHistoryReadData() {
        return uint(HISTORY_NODES_PER_REQUEST);
    }

    @Override
    public UInteger getMaxNodesPerHistoryReadEvents() {
        return uint(HISTORY_NODES_PER_REQUEST);
    }

    @Override
    public UShort getMaxHistoryContinuationPoints() {
        return ushort(HISTORY_CONTINUATION_POINTS);
    }
}
