package dev.permeate.gateway.opcua.session;

import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * How one operation of a request went.
 *
 * @param value null unless the status is Good
 * @param reason the cause of a refusal, in words
 */
public record OperationResult<T>(
        StatusCode status, @Nullable T value, @Nullable String reason) {
    private static final Logger LOG = Logger.getLogger(OperationResult.class);

    /** Begins the operation at once. The future never fails. */
    public static <T> CompletableFuture<OperationResult<T>> begin(Supplier<Uni<? extends T>> operation) {
        return Uni.createFrom()
                .<T>deferred(operation)
                .map(value -> new OperationResult<T>(StatusCode.GOOD, value, null))
                .onFailure()
                .recoverWithItem(OperationResult::failed)
                .subscribeAsCompletionStage();
    }

    /** The reasons, for a client that has asked for them. */
    public static DiagnosticInfo[] diagnostics(RequestHeader header, List<? extends OperationResult<?>> results) {
        if (header.getReturnDiagnostics().longValue() == 0
                || results.stream().allMatch(result -> result.reason() == null)) {
            return new DiagnosticInfo[0];
        }
        return results.stream()
                .map(result -> new DiagnosticInfo(-1, -1, -1, -1, result.reason(), null, null))
                .toArray(DiagnosticInfo[]::new);
    }

    private static <T> OperationResult<T> failed(Throwable failure) {
        if (failure instanceof RefusedException refused) {
            return new OperationResult<>(
                    StatusMapping.of(refused.refusal()), null, refused.refusal().message());
        }
        LOG.error("An OPC UA operation failed", failure);
        return new OperationResult<>(
                new StatusCode(StatusCodes.Bad_InternalError), null, "The gateway's log has the cause");
    }
}
