package dev.permeate.gateway.rest.manage;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.gateway.application.fleet.FleetRevisions;
import dev.permeate.gateway.application.fleet.FleetUpdate;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.QueryParameters;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a fleet as JSON or as a fleet file, and a change with its revision's tag. */
final class FleetReplies {
    static final String YAML = "application/yaml";

    enum Format implements Named {
        JSON,
        YAML
    }

    /**
     * The fleet, in the fleet file's keys. Each secret is sealed, and can be sent back as it is.
     *
     * @param revision 0 if none has been published yet
     * @param profiles each in full, without the built-in one
     */
    record FleetSettings(
            long revision,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String defaultUnit,

            List<JsonNode> units,
            List<JsonNode> notifications,
            List<JsonNode> profiles) {}

    private FleetReplies() {}

    /** For YAML it writes the response itself, and gives Quarkus null. */
    static Uni<FleetSettings> fleet(
            RoutingContext context, List<String> format, Uni<FleetRevisions.NumberedFleet> found) {
        boolean yaml = QueryParameters.choice("format", format, Format.values()).orElse(Format.JSON) == Format.YAML;
        return found.invoke(fleet -> EditParameters.setTag(context, fleet.revision()))
                .chain(fleet -> {
                    FleetDocument document = fleet.document();
                    if (yaml) {
                        context.response()
                                .putHeader("Content-Type", YAML + "; charset=utf-8")
                                .putHeader("Content-Disposition", "attachment; filename=\"fleet.yaml\"")
                                .end(fleet.yaml());
                        return Uni.createFrom().nullItem();
                    }
                    return Uni.createFrom()
                            .item(new FleetSettings(
                                    fleet.revision(),
                                    document.tree()
                                            .path(FleetDocument.DEFAULT_UNIT)
                                            .textValue(),
                                    document.entries(FleetDocument.UNITS),
                                    document.entries(FleetDocument.NOTIFICATIONS),
                                    document.entries(FleetDocument.PROFILES)));
                });
    }

    static Uni<FleetUpdate> update(RoutingContext context, Uni<FleetUpdate> made) {
        return made.invoke(update -> EditParameters.setTag(context, update.revision()));
    }

    static Uni<JsonNode> jsonBody(RoutingContext context) {
        return RequestBodies.read(context).map(body -> JsonBody.parse(body).tree());
    }
}
