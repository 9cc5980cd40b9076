package dev.permeate.gateway.rest.manage;

import dev.permeate.gateway.application.fleet.EditConditions;
import dev.permeate.gateway.application.fleet.FleetDrafts;
import dev.permeate.gateway.application.fleet.FleetUpdate;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.FileBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/fleet/draft")
public final class DraftResource {
    private final FleetDrafts drafts;

    DraftResource(FleetDrafts drafts) {
        this.drafts = drafts;
    }

    /**
     * Save the caller's draft of the whole fleet (role admin). The body is a fleet file in YAML or JSON that spells out its profiles.
     *
     * @return what it would change
     */
    @PUT
    @FileBody({FleetReplies.YAML, ApiJson.MEDIA_TYPE})
    public Uni<FleetUpdate> saveDraft(RoutingContext context, @RestHeader("If-Match") @Nullable String ifMatch) {
        return FleetReplies.update(
                context,
                drafts.save(
                        Callers.of(context),
                        () -> new EditConditions(EditParameters.revisions(ifMatch), false, false, false),
                        RequestBodies.read(context)));
    }

    /** The caller's draft, with the revision that it was made from (role admin). */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, FleetReplies.YAML})
    public Uni<FleetReplies.FleetSettings> getDraft(
            RoutingContext context,
            @RestQuery @Schema(implementation = FleetReplies.Format.class) List<String> format) {
        return FleetReplies.fleet(context, format, drafts.find(Callers.of(context)));
    }

    /** Throw the caller's draft away (role admin). */
    @DELETE
    @APIResponse(responseCode = "204", description = "There is no draft now")
    public Uni<Void> discardDraft(RoutingContext context) {
        return drafts.discard(Callers.of(context));
    }

    /** What the caller's draft would change now, and what that would do to the units (role admin). */
    @GET
    @Path("diff")
    public Uni<FleetUpdate> getDraftDiff(RoutingContext context) {
        return FleetReplies.update(context, drafts.diff(Callers.of(context)));
    }

    /** Publish the caller's draft (role admin). */
    @POST
    @Path("publish")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "409", description = "run_under_way or stop_owed")
    @APIResponse(responseCode = "412", description = "If-Match does not name the latest revision: stale_revision")
    public Uni<FleetUpdate> publishDraft(RoutingContext context, @BeanParam EditParameters edit) {
        RequestBodies.discard(context);
        return FleetReplies.update(context, drafts.publish(Callers.of(context), edit::conditions));
    }
}
