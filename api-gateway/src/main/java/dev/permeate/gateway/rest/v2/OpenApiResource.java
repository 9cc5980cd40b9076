package dev.permeate.gateway.rest.v2;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestPath;

/** Serves the two OpenAPI documents. The build generates v2's, and v1's is written by hand. */
@Path("/api/v2")
public final class OpenApiResource {
    private final Guard guard;

    OpenApiResource(Guard guard) {
        this.guard = guard;
    }

    /** This document. */
    @GET
    @Path("openapi.{format}")
    public Response getOpenApi(RoutingContext context, @RestPath @Schema(enumeration = {"json", "yaml"}) String format)
            throws IOException {
        return document(context, "v2", format);
    }

    /** The OpenAPI document of the v1 API. */
    @GET
    @Path("openapi-v1.{format}")
    public Response getOpenApiV1(
            RoutingContext context, @RestPath @Schema(enumeration = {"json", "yaml"}) String format)
            throws IOException {
        return document(context, "v1", format);
    }

    private Response document(RoutingContext context, String version, String format) throws IOException {
        guard.require(Callers.of(context), Role.READ);
        try (InputStream yaml = OpenApiResource.class.getResourceAsStream("/openapi/" + version + ".yaml")) {
            return switch (format) {
                case "yaml" ->
                    Response.ok(yaml.readAllBytes(), "application/yaml").build();
                case "json" ->
                    Response.ok(ApiJson.write(new YAMLMapper().readTree(yaml)), ApiJson.MEDIA_TYPE)
                            .build();
                default -> throw ErrorReplies.noSuchRoute(context);
            };
        }
    }
}
