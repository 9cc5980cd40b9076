package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.ServiceStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Whether a unit may be started, and who said so.
 *
 * @param user null if nobody has ever set the state
 */
public record ServiceView(
        ServiceStatus.State state,
        @Nullable String reason,
        @Nullable String user,
        @Nullable Instant since) {

    public static ServiceView of(Automation automation) {
        ServiceStatus status = automation.service();
        return status == null
                ? new ServiceView(ServiceStatus.State.IN_SERVICE, null, null, null)
                : new ServiceView(status.state(), status.reason(), status.user(), status.since());
    }
}
