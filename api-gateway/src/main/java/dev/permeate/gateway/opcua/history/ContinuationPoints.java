package dev.permeate.gateway.opcua.history;

import dev.permeate.gateway.opcua.session.ClientIdentity;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/** The reads that a session may go on with. A point serves once, and the oldest gives way when there are too many. */
final class ContinuationPoints {
    private record Paused(NodeId node, Supplier<HistoryPage<?>> rest) {}

    private final Map<ByteString, Paused> paused = new LinkedHashMap<>();

    static ContinuationPoints of(ClientIdentity client) {
        synchronized (client) {
            if (client.getUserData() instanceof ContinuationPoints points) {
                return points;
            }
            ContinuationPoints points = new ContinuationPoints();
            client.setUserData(points);
            return points;
        }
    }

    synchronized ByteString keep(NodeId node, Supplier<HistoryPage<?>> rest) {
        if (paused.size() >= OpcUaLimits.HISTORY_CONTINUATION_POINTS) {
            paused.remove(paused.keySet().iterator().next());
        }
        ByteString point = NonceUtil.generateNonce(16);
        paused.put(point, new Paused(node, rest));
        return point;
    }

    synchronized Supplier<HistoryPage<?>> take(NodeId node, ByteString point) {
        Paused read = paused.remove(point);
        if (read == null || !read.node().equals(node)) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_ContinuationPointInvalid, "The point has been used, released or dropped");
        }
        return read.rest();
    }
}
