package dev.permeate.gateway.rest.simulator;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** Declares the routes that {@link SimulatorRoutes} relays. Their bodies are passed on unread. */
@Path(SimulatorApi.PREFIX)
interface SimulatorApi {
    String PREFIX = "/api/v2/simulator";

    record SimulatedFault(String name, String label) {}

    /**
     * The simulator adds more fields about its inner state.
     *
     * @param faults the names of those that are active
     */
    record SimulatedState(String id, int mode, List<String> faults) {}

    /** The simulator adds more fields about the request. */
    record SimulatedWrite(Instant at, int address, List<Integer> values, boolean applied) {}

    /** Give either a button to press, or the mode of a screen to show. */
    @Schema(minProperties = 1)
    record PanelRequest(
            @Schema(enumeration = {"start", "stop", "skip"}) @Nullable
            String action,

            @Nullable Integer mode) {}

    @Schema
    record FaultRequest(String name, boolean on) {}

    /**
     * The faults that the simulator can inject (demo only; role operate). Outside the demo, every simulator route answers
     * 404 with the code no_simulator.
     */
    @GET
    @Path("faults")
    List<SimulatedFault> listFaults();

    /** A simulated unit's state and active faults (demo only; role operate). */
    @GET
    @Path("units/{unit}")
    SimulatedState getSimulated(@RestPath String unit);

    /** The writes that reached a simulated unit (demo only; role operate). */
    @GET
    @Path("units/{unit}/writes")
    List<SimulatedWrite> listSimulatedWrites(@RestPath String unit);

    /** Act as the panel (demo only; role operate). */
    @POST
    @Path("units/{unit}/panel")
    @RequestBodySchema(PanelRequest.class)
    SimulatedState usePanel(@RestPath String unit);

    /** Turn a fault on or off (demo only; role operate). */
    @POST
    @Path("units/{unit}/faults")
    @RequestBodySchema(FaultRequest.class)
    SimulatedState injectFault(@RestPath String unit);
}
