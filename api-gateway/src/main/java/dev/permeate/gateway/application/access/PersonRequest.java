package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A user or a token, as an admin wants it.
 *
 * @param name of a new one
 * @param units leave it out for every unit
 * @param password of a user. If it is left out, a new user is given one, and an existing user keeps theirs
 */
@Schema(additionalProperties = Schema.False.class)
public record PersonRequest(
        @Nullable String name,
        Set<Role> roles,
        @Nullable Set<String> units,
        @Schema(format = "password") @Nullable String password) {
    Grant grant() {
        if (units != null && !units.stream().allMatch(ProfileLoader::isId)) {
            throw RefusedException.badRequest("'units' takes the ids of units; leave it out for all of them");
        }
        return new Grant(roles, units);
    }

    @Override
    public String toString() {
        return "a request about " + name;
    }
}
