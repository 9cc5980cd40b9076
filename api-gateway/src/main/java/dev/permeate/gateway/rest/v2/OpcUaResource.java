package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.certificate.ClientCertificate;
import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.gateway.application.access.ClientCertificates;
import dev.permeate.gateway.application.system.Redundancy;
import dev.permeate.gateway.rest.http.Callers;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/opcua")
public final class OpcUaResource {
    /**
     * This gateway's OPC UA server.
     *
     * @param server null unless it is running
     * @param certificates of its clients: the refused ones, then the trusted ones
     */
    record OpcUaStatus(Heartbeat.@Nullable OpcUaEndpoint server, List<ClientCertificate> certificates) {}

    private final ClientCertificates certificates;
    private final Redundancy redundancy;

    OpcUaResource(ClientCertificates certificates, Redundancy redundancy) {
        this.certificates = certificates;
        this.redundancy = redundancy;
    }

    /** The OPC UA server and its clients' certificates (role admin on every unit). */
    @GET
    public OpcUaStatus getOpcUa(RoutingContext context) {
        List<ClientCertificate> listed = certificates.list(Callers.of(context));
        return new OpcUaStatus(redundancy.own().orElse(null), listed);
    }

    /** Trust a client's certificate that this gateway has refused (role admin on every unit). */
    @PUT
    @Path("trusted/{thumbprint}")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", description = "The certificates' folder cannot be written")
    public ClientCertificate trustCertificate(RoutingContext context, @RestPath String thumbprint) {
        return certificates.setTrusted(Callers.of(context), thumbprint, true);
    }

    /** Stop trusting a client's certificate, and end its sessions (role admin on every unit). */
    @DELETE
    @Path("trusted/{thumbprint}")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", description = "The certificates' folder cannot be written")
    public ClientCertificate distrustCertificate(RoutingContext context, @RestPath String thumbprint) {
        return certificates.setTrusted(Callers.of(context), thumbprint, false);
    }
}
