package dev.permeate.gateway.rest.manage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.imports.Vendor;
import dev.permeate.contracts.profile.WordOrder;
import dev.permeate.gateway.application.fleet.ConnectionTests;
import dev.permeate.gateway.application.fleet.FleetEdits;
import dev.permeate.gateway.application.fleet.FleetRevisions;
import dev.permeate.gateway.application.fleet.FleetUpdate;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.FileBody;
import dev.permeate.gateway.rest.http.QueryParameters;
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
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

/** Every route here needs the role admin on every unit. */
@Path("/api/v2/fleet")
public final class FleetResource {
    /** @param revisions newest first */
    record RevisionList(List<FleetRevisions.RevisionSummary> revisions) {}

    private final FleetRevisions revisions;
    private final FleetEdits edits;
    private final ConnectionTests tests;

    FleetResource(FleetRevisions revisions, FleetEdits edits, ConnectionTests tests) {
        this.revisions = revisions;
        this.edits = edits;
        this.tests = tests;
    }

    /** The fleet in force (role admin). Its ETag is its revision. */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, FleetReplies.YAML})
    public Uni<FleetReplies.FleetSettings> getFleet(
            RoutingContext context,
            @RestQuery @Schema(implementation = FleetReplies.Format.class) List<String> format) {
        return FleetReplies.fleet(context, format, revisions.current(Callers.of(context)));
    }

    /** Add or replace a unit (role admin). The body has the keys of a unit in the fleet file. */
    @PUT
    @Path("units/{id}")
    @RequestBodySchema(JsonNode.class)
    public Uni<FleetUpdate> saveUnit(RoutingContext context, @RestPath String id, @BeanParam EditParameters edit) {
        return FleetReplies.update(
                context, edits.saveUnit(Callers.of(context), id, edit::conditions, FleetReplies.jsonBody(context)));
    }

    /** Remove a unit (role admin). Its history stays. */
    @DELETE
    @Path("units/{id}")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "409", description = "run_under_way, or stop_owed if its stop could not be carried out")
    public Uni<FleetUpdate> removeUnit(RoutingContext context, @RestPath String id, @BeanParam EditParameters edit) {
        return FleetReplies.update(context, edits.removeUnit(Callers.of(context), id, edit::conditions));
    }

    /** Add and update units from a spreadsheet (role admin). Either every row is taken, or none. */
    @POST
    @Path("import")
    @FileBody("text/csv")
    public Uni<FleetUpdate> importUnits(RoutingContext context, @BeanParam EditParameters edit) {
        return FleetReplies.update(
                context, edits.importUnits(Callers.of(context), edit::conditions, RequestBodies.read(context)));
    }

    /** Try a PLC's address by reading its tags (role admin). The body has the keys of a unit, and nothing is saved. */
    @POST
    @Path("test")
    @RequestBodySchema(JsonNode.class)
    public Uni<ConnectionTests.ConnectionTest> testConnection(RoutingContext context) {
        return tests.test(Callers.of(context), FleetReplies.jsonBody(context));
    }

    /**
     * Add or replace a profile (role admin).
     *
     * @param vendor if the body is a tag export, and not a profile file
     * @param id of the profile that a tag export becomes; by default the vendor
     * @param order of Kepware's values of several registers; by default CDAB
     */
    @POST
    @Path("profiles")
    @FileBody({FleetReplies.YAML, "text/csv"})
    public Uni<FleetUpdate> saveProfile(
            RoutingContext context,
            @RestQuery @Schema(implementation = Vendor.class) List<String> vendor,
            @RestQuery List<String> id,
            @RestQuery List<String> order,
            @BeanParam EditParameters edit) {
        return FleetReplies.update(
                context,
                edits.saveProfile(
                        Callers.of(context),
                        edit::conditions,
                        () -> upload(vendor, id, order),
                        RequestBodies.read(context)));
    }

    /** Remove a profile that no unit has (role admin). */
    @DELETE
    @Path("profiles/{id}")
    public Uni<FleetUpdate> removeProfile(RoutingContext context, @RestPath String id, @BeanParam EditParameters edit) {
        return FleetReplies.update(context, edits.removeProfile(Callers.of(context), id, edit::conditions));
    }

    /** Who changed what, and when (role admin). */
    @GET
    @Path("revisions")
    public Uni<RevisionList> listRevisions(RoutingContext context) {
        return revisions.list(Callers.of(context)).map(RevisionList::new);
    }

    /** The fleet as it was in one revision (role admin). */
    @GET
    @Path("revisions/{number}")
    @Produces({ApiJson.MEDIA_TYPE, FleetReplies.YAML})
    public Uni<FleetReplies.FleetSettings> getRevision(
            RoutingContext context,
            @RestPath String number,
            @RestQuery @Schema(implementation = FleetReplies.Format.class) List<String> format) {
        return FleetReplies.fleet(context, format, revisions.find(Callers.of(context), number));
    }

    /** Roll the fleet back (role admin). The old content is published as a new revision. */
    @POST
    @Path("revisions/{number}/restore")
    public Uni<FleetUpdate> restoreRevision(
            RoutingContext context, @RestPath String number, @BeanParam EditParameters edit) {
        RequestBodies.discard(context);
        return FleetReplies.update(context, revisions.restore(Callers.of(context), number, edit::conditions));
    }

    private static FleetEdits.Upload upload(List<String> vendor, List<String> id, List<String> order) {
        Vendor from = QueryParameters.choice("vendor", vendor, Vendor.values()).orElse(null);
        String name = QueryParameters.text("id", id).orElse(null);
        WordOrder words = QueryParameters.text("order", order)
                .map(text -> Stream.of(WordOrder.values())
                        .filter(known -> known.name().equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(() -> QueryParameters.mustBe("order", text, "ABCD, CDAB, BADC or DCBA")))
                .orElse(null);
        if ((name != null && from == null) || (words != null && from != Vendor.KEPWARE)) {
            throw QueryParameters.badParameter(
                    "'id' is for a tag export, and 'order' for Kepware's. A profile file has both in it.");
        }
        return new FleetEdits.Upload(from, name, words);
    }
}
