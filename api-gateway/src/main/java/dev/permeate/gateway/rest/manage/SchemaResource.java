package dev.permeate.gateway.rest.manage;

import dev.permeate.contracts.revision.FleetDocument;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** These are the same for everyone and an editor cannot log in, so they need no credentials. */
@Path("/api/v2/schemas")
@Produces("application/schema+json")
public final class SchemaResource {
    /** The JSON Schema of a fleet file. */
    @GET
    @Path("fleet.json")
    public byte[] getFleetSchema() throws IOException {
        return schema("fleet.json");
    }

    /** The JSON Schema of a profile file. */
    @GET
    @Path("profile.json")
    public byte[] getProfileSchema() throws IOException {
        return schema("profile.json");
    }

    private static byte[] schema(String name) throws IOException {
        try (InputStream in =
                Objects.requireNonNull(FleetDocument.class.getResourceAsStream("/schemas/" + name), name)) {
            return in.readAllBytes();
        }
    }
}
