package dev.permeate.poller.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.contracts.imports.BrowseOrder;
import dev.permeate.contracts.imports.FoundTag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.typed.RequestFailure;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseNextResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.jspecify.annotations.Nullable;

/** Walks a server's Objects folder, breadth first, and lists the variables that a tag can read. It never writes. */
public final class ServerBrowser {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int NODES_A_BROWSE = 25;
    private static final int REFERENCES_A_REPLY = 500;
    private static final int VARIABLES_A_READ = 100;
    private static final int LONGEST_NAME = 200;

    /** @param path the names from the Objects folder down to it */
    private record Visit(NodeId node, List<String> path, boolean isVariable) {
        String text() {
            return String.join("/", path);
        }
    }

    private final EndpointSession session;
    private final BrowseOrder order;
    private final PathFilter filter;
    private final Consumer<String> warnings;
    private final Set<NodeId> seen = new HashSet<>();
    private final Deque<Visit> open = new ArrayDeque<>(List.of(new Visit(NodeIds.ObjectsFolder, List.of(), false)));
    private final List<Visit> variables = new ArrayList<>();
    private boolean tooDeep;
    private boolean tooMany;

    private ServerBrowser(EndpointSession session, BrowseOrder order, Consumer<String> warnings) {
        this.session = session;
        this.order = order;
        this.filter = new PathFilter(order.include(), order.exclude());
        this.warnings = warnings;
    }

    public static List<FoundTag> browse(BrowseOrder order, DriverSurroundings surroundings, Consumer<String> warnings)
            throws RequestFailure {
        FailoverSession server = new FailoverSession(order.server(), surroundings);
        server.open(TIMEOUT);
        try {
            return new ServerBrowser(server.current(), order, warnings).run();
        } finally {
            server.close();
        }
    }

    private List<FoundTag> run() throws RequestFailure {
        while (!open.isEmpty() && !tooMany) {
            visit(Stream.generate(open::remove)
                    .limit(Math.min(open.size(), NODES_A_BROWSE))
                    .toList());
        }
        if (tooDeep) {
            warnings.accept("nodes more than " + order.maxDepth() + " deep are left out; raise --max-depth for them");
        }
        if (tooMany) {
            warnings.accept("the browse stopped at " + order.maxNodes()
                    + " nodes, so some are left out; raise --max-nodes, or use --exclude");
        }
        List<FoundTag> found = new ArrayList<>();
        for (int first = 0; first < variables.size(); first += VARIABLES_A_READ) {
            describe(variables.subList(first, Math.min(variables.size(), first + VARIABLES_A_READ)), found);
        }
        return found;
    }

    private void visit(List<Visit> parents) throws RequestFailure {
        BrowseDescription[] children = parents.stream()
                .map(parent -> new BrowseDescription(
                        parent.node(),
                        BrowseDirection.Forward,
                        NodeIds.HierarchicalReferences,
                        true,
                        uint(NodeClass.Object.getValue() | NodeClass.Variable.getValue()),
                        uint(BrowseResultMask.All.getValue())))
                .toArray(BrowseDescription[]::new);
        ViewDescription whole = new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0));
        List<BrowseResult> pages = exactly(
                parents.size(),
                session.send(
                                new BrowseRequest(session.header(TIMEOUT), whole, uint(REFERENCES_A_REPLY), children),
                                BrowseResponse.class,
                                TIMEOUT)
                        .getResults());
        List<Visit> again = new ArrayList<>();
        for (int i = 0; i < parents.size(); i++) {
            // A server can have only so many long lists under way at once.
            if (parents.size() > 1 && pages.get(i).getStatusCode().value() == StatusCodes.Bad_NoContinuationPoints) {
                again.add(parents.get(i));
            } else {
                takeAll(parents.get(i), pages.get(i));
            }
        }
        for (Visit parent : again) {
            visit(List.of(parent));
        }
    }

    private void takeAll(Visit parent, BrowseResult first) throws RequestFailure {
        BrowseResult page = first;
        // A server could go on giving pages with nothing new in them, so these are limited too.
        for (int pages = 1; take(parent, page) && pages < order.maxNodes(); pages++) {
            ByteString[] rest = {page.getContinuationPoint()};
            page = exactly(
                            1,
                            session.send(
                                            new BrowseNextRequest(session.header(TIMEOUT), false, rest),
                                            BrowseNextResponse.class,
                                            TIMEOUT)
                                    .getResults())
                    .get(0);
        }
    }

    /** Returns whether there is another page to ask for. */
    private boolean take(Visit parent, BrowseResult page) {
        if (page.getStatusCode().isBad()) {
            warnings.accept(
                    parent.text() + " cannot be browsed: the server says " + ServerStatuses.name(page.getStatusCode()));
        }
        Stream.ofNullable(page.getReferences()).flatMap(Stream::of).forEach(reference -> take(parent, reference));
        return !tooMany && !page.getContinuationPoint().isNullOrEmpty();
    }

    private void take(Visit parent, ReferenceDescription reference) {
        NodeId node = reference.getNodeId().toNodeId(new NamespaceTable()).orElse(null);
        // Namespace 0 holds the server's own workings, and a property only describes its variable.
        if (node == null
                || node.getNamespaceIndex().intValue() == 0
                || (reference.getReferenceTypeId().equals(NodeIds.HasProperty) && parent.isVariable())) {
            return;
        }
        String name = String.valueOf(reference.getBrowseName().name());
        boolean variable = reference.getNodeClass() == NodeClass.Variable;
        Visit child = new Visit(
                node,
                Stream.concat(
                                parent.path().stream(),
                                Stream.of(name.substring(0, Math.min(name.length(), LONGEST_NAME))))
                        .toList(),
                variable);
        if (seen.contains(node) || filter.excludes(child.text())) {
            return;
        } else if (child.path().size() > order.maxDepth()) {
            tooDeep = true;
        } else if (seen.size() == order.maxNodes()) {
            tooMany = true;
        } else {
            seen.add(node);
            open.add(child);
            if (variable && filter.includes(child.text())) {
                variables.add(child);
            }
        }
    }

    private void describe(List<Visit> some, List<FoundTag> into) throws RequestFailure {
        List<NodeId> nodes = some.stream().map(Visit::node).toList();
        List<String> namespaces = session.namespaces(Set.of(), TIMEOUT);
        List<DataValue> types = session.read(nodes, AttributeId.DataType, TIMEOUT);
        List<DataValue> values = session.read(nodes, AttributeId.Value, TIMEOUT);
        List<DataValue> descriptions = session.read(nodes, AttributeId.Description, TIMEOUT);
        for (int i = 0; i < some.size(); i++) {
            List<String> path = some.get(i).path();
            TagType type = typeOf(types.get(i).value(), values.get(i).value());
            if (type == null) {
                warnings.accept(some.get(i).text() + " is left out: it is not a single number, text or Boolean");
            } else {
                into.add(new FoundTag(
                        String.join(".", path),
                        NodeValues.address(nodes.get(i), namespaces).text(),
                        type,
                        String.join(".", path.subList(0, path.size() - 1)),
                        descriptions.get(i).value().value() instanceof LocalizedText text
                                ? Objects.toString(text.text(), "")
                                : ""));
            }
        }
    }

    /** The value tells best, since its declared type may be an enumeration or some other subtype. But it may have none just now. */
    private static @Nullable TagType typeOf(Variant declared, Variant held) {
        Object value = held.value();
        if (value != null) {
            return value.getClass().isArray() || value instanceof Matrix
                    ? null
                    : held.getDataType().map(NodeValues::typeOf).orElse(null);
        }
        OpcUaDataType builtIn = declared.value() instanceof NodeId type ? OpcUaDataType.fromNodeId(type) : null;
        return builtIn == null ? null : NodeValues.typeOf(builtIn);
    }

    private static List<BrowseResult> exactly(int count, BrowseResult @Nullable [] results) throws RequestFailure {
        if (results == null || results.length != count) {
            throw RequestFailure.garbled("does not match the request");
        }
        return List.of(results);
    }
}
