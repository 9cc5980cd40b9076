package dev.permeate.gateway.application.command;

import dev.permeate.contracts.automation.ServiceRules;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.ServiceStatus;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Locks a unit out, lays it up, or puts it back in service.
 *
 * @param reason shown wherever the unit is
 */
@Schema(additionalProperties = Schema.False.class)
public record ServiceRequest(
        ServiceStatus.State state,

        @Schema(maxLength = ServiceRules.MAX_REASON_CHARS) @Nullable
        String reason) {

    AutomationChange.SetService toChange() {
        return new AutomationChange.SetService(state, reason == null || reason.isBlank() ? null : reason.strip());
    }
}
