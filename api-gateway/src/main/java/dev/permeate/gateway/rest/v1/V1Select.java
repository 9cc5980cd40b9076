package dev.permeate.gateway.rest.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Link;
import dev.permeate.gateway.application.command.Registers;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.HttpError;
import dev.permeate.gateway.rest.http.QueryParameters;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;

/** {@code /api/select}, which reads the PLC on demand. */
@Singleton
final class V1Select {
    private static final JsonNode USAGE = V1Layout.resource("select-usage.json", JsonNode.class);

    record Summary(
            int sensorsRead,
            int timersRead,
            int rtcRead,
            int outputsRead,
            int runtimeRead,
            int waterCountersRead,
            int totalPlcReads) {}

    record Reply(
            List<String> requestedGroups,
            List<String> requestedKeys,
            @JsonUnwrapped Groups groups,
            Summary summary,
            String timestamp) {}

    private final Units units;
    private final Registers registers;
    private final Envelopes envelopes;

    V1Select(Units units, Registers registers, Envelopes envelopes) {
        this.units = units;
        this.registers = registers;
        this.envelopes = envelopes;
    }

    Uni<Reply> read(V1Request request) {
        List<String> groups = QueryParameters.list(request.context(), "groups");
        List<String> keys = QueryParameters.list(request.context(), "keys");
        if (groups.isEmpty() && keys.isEmpty()) {
            throw new DetailedError(
                    new HttpError(400, "bad_request", "Must specify either 'groups' or 'keys' parameter"),
                    Map.of("usage", USAGE));
        }
        Selection selection = new Selection(
                units.find(request.caller(), request.unit()).unit().profile(), groups, keys);
        return registers
                .read(request.caller(), request.unit(), selection)
                .onFailure(RefusedException.class)
                .transform(V1Select::explained)
                .map(ignored -> {
                    Groups found = selection.found();
                    Summary summary = new Summary(
                            found.sensors().size(),
                            found.timers().size(),
                            found.rtc().size(),
                            found.outputs().size(),
                            found.runtime().size(),
                            found.waterCounters().size(),
                            selection.reads());
                    return new Reply(groups, keys, found, summary, envelopes.now());
                });
    }

    private static RuntimeException explained(RefusedException failure) {
        return failure.refusal().code().equals(Registers.LINK_DOWN)
                ? new DetailedError(
                        HttpError.of(failure.refusal()),
                        Map.of("connection_status", DataReplies.connectionStatus(Link.DOWN)))
                : failure;
    }
}
