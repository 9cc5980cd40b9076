package dev.permeate.gateway.opcua.action;

import dev.permeate.contracts.message.Command;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.application.command.CommandInput;
import dev.permeate.gateway.application.command.CommandRequest;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.command.SentAt;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.item.ItemFeeds;
import dev.permeate.gateway.opcua.node.CommandMethod;
import dev.permeate.gateway.opcua.node.ConditionMethod;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.MethodSignature;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.OpcUaRequest;
import dev.permeate.gateway.opcua.session.OperationResult;
import dev.permeate.gateway.opcua.session.StatusMapping;
import io.smallrye.mutiny.Uni;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.sdk.server.AddressSpace;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MethodServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** The Call service: commands, alarm actions and ConditionRefresh. */
public final class MethodCalls implements MethodServiceSet {
    private static final Set<NodeId> LEFT_TO_MILO = Set.of(NodeIds.Server_GetMonitoredItems, NodeIds.Server_ResendData);
    private static final Pattern CONDITION =
            Pattern.compile("(([^/]+)/" + FleetIds.ALARMS + "([^/]+))(?:/" + ConditionMethod.SHELVING + ")?");
    private static final CallMethodResult DONE = result(StatusCode.GOOD);

    private final Commands commands;
    private final Alarms alarms;
    private final ItemFeeds feeds;
    private final Clock clock;

    private record MethodCommand(CommandMethod method, CallMethodRequest call, SentAt sent) implements CommandInput {
        @Override
        public Optional<String> name() {
            return Optional.of(method.command());
        }

        @Override
        public CommandRequest request() {
            return method.request(call.getInputArguments());
        }

        @Override
        public CommandInput.@Nullable Key key() {
            return null;
        }

        /** A stop is never refused because its delay was misjudged. */
        @Override
        public Optional<Instant> sentAt() {
            return method.command().equals(Command.STOP) ? Optional.empty() : sent.sentAt();
        }
    }

    public MethodCalls(Commands commands, Alarms alarms, ItemFeeds feeds, Clock clock) {
        this.commands = commands;
        this.alarms = alarms;
        this.feeds = feeds;
        this.clock = clock;
    }

    /** All of a request's calls begin at once, so that a stop does not wait for the answers to the others. */
    @Override
    public CallResponse onCall(ServiceRequestContext context, CallRequest request) throws UaException {
        List<CompletableFuture<OperationResult<CallMethodResult>>> begun = new ArrayList<>();
        for (CallMethodRequest call :
                OpcUaLimits.operations(request.getMethodsToCall(), OpcUaLimits.ACTIONS_PER_REQUEST)) {
            begun.add(OperationResult.begin(() -> call(OpcUaRequest.current(), call)));
        }
        List<OperationResult<CallMethodResult>> results =
                begun.stream().map(CompletableFuture::join).toList();
        return new CallResponse(
                AbstractServiceSet.createResponseHeader(request),
                results.stream()
                        .map(done -> Objects.requireNonNullElseGet(done.value(), () -> result(done.status())))
                        .toArray(CallMethodResult[]::new),
                OperationResult.diagnostics(request.getRequestHeader(), results));
    }

    private Uni<CallMethodResult> call(OpcUaRequest request, CallMethodRequest call) {
        NodeId method = call.getMethodId();
        if (method.equals(NodeIds.ConditionType_ConditionRefresh)
                || method.equals(NodeIds.ConditionType_ConditionRefresh2)) {
            return feeds.refresh(request.caller(), itemsToRefresh(request.session(), call))
                    .replaceWith(DONE);
        }
        if (LEFT_TO_MILO.contains(method) && call.getObjectId().equals(NodeIds.Server)) {
            OpcUaServer server = request.session().getServer();
            return Uni.createFrom()
                    .item(server.getAddressSpaceManager()
                            .call(new AddressSpace.CallContext(server, request.session()), List.of(call))
                            .get(0));
        }
        String object = FleetIds.text(call.getObjectId()).orElseThrow(MethodCalls::noSuchMethod);
        Matcher condition = CONDITION.matcher(object);
        if (condition.matches()) {
            ConditionMethod action =
                    ConditionMethod.find(condition.group(1), method).orElseThrow(MethodCalls::noSuchMethod);
            Uni<Alarms.Details> details = Uni.createFrom().item(() -> action.details(call.getInputArguments()));
            return alarms.act(request.caller(), condition.group(2), condition.group(3), action.action(), details)
                    .replaceWith(DONE);
        }
        // The method must be that very unit's, so that no mix-up of the two ids starts another pump.
        String prefix = object + "/" + FleetIds.COMMANDS;
        String name = FleetIds.text(method)
                .filter(id -> id.startsWith(prefix))
                .orElseThrow(MethodCalls::noSuchMethod)
                .substring(prefix.length());
        CommandInput command = new MethodCommand(new CommandMethod(name), call, request.sentAt(clock));
        return commands.send(request.caller(), object, Uni.createFrom().item(command))
                .map(accepted ->
                        result(StatusCode.GOOD, Variant.of(accepted.command().id())));
    }

    /** ConditionRefresh names a subscription, and ConditionRefresh2 also one of its items. */
    private static List<EventItem> itemsToRefresh(Session session, CallMethodRequest call) {
        boolean oneItem = call.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh2);
        List<@Nullable Object> ids = MethodSignature.ofRefresh(oneItem).read(call.getInputArguments());
        Subscription subscription = ids.get(0) instanceof UInteger id
                ? session.getSubscriptionManager().getSubscription(id)
                : null;
        if (subscription == null) {
            throw StatusMapping.refusal(StatusCodes.Bad_SubscriptionIdInvalid, "This session has no such subscription");
        }
        List<EventItem> items = subscription.getMonitoredItems().values().stream()
                .filter(item ->
                        item instanceof EventItem && (!oneItem || item.getId().equals(ids.get(1))))
                .map(EventItem.class::cast)
                .toList();
        if (oneItem && items.isEmpty()) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_MonitoredItemIdInvalid, "The subscription has no such event item");
        }
        return items;
    }

    private static RefusedException noSuchMethod() {
        return StatusMapping.refusal(StatusCodes.Bad_MethodInvalid, "That object has no such method");
    }

    private static CallMethodResult result(StatusCode status, Variant... outputs) {
        return new CallMethodResult(status, new StatusCode[0], new DiagnosticInfo[0], outputs);
    }
}
