package dev.permeate.poller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.simulator.RegisterBank;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EarlyReleaseTest {
    @Test
    void releasesBeforeTheServiceExistsAndJournalsItAfterwards(@TempDir Path killed, @TempDir Path data)
            throws Exception {
        try (Rig rig = new Rig()) {
            RegisterBank plc = rig.plc("a");
            rig.scan(Rig.unit(plc, Rig.PATIENT));
            RequestExecutor executor = rig.executor(killed);
            executor.accept(rig.request("a", new PlcAction.Pulse("command", 256L, 0L, 600_000, null)));
            rig.journal(1);
            Rig.copy(killed, data.resolve("pulses"));
            EarlyRelease early = new EarlyRelease(rig.clock, Rig.SURROUNDINGS);

            early.run(data, Rig.PATIENT);

            assertThat(Rig.written(plc)).containsExactly(256, 0);
            early.forwardTo(rig::send);
            assertThat(rig.journal(3)).containsExactlyInAnyOrder("pulse done", "pulse unknown", "release done");
            executor.shutDown(Rig.PATIENT);
        }
    }

    @Test
    void theConnectionsGoByTheServicesClockOnceThereIsOne() {
        Unit unit = new Unit("a", "a", "plc.example", 502, 1, Rig.PROFILE, "default", Rig.BRIEF, Rig.BRIEF, Map.of());
        Instant shared = Instant.parse("2030-01-02T03:04:05Z");

        Endpoints endpoints =
                new EarlyRelease(Clock.systemUTC(), Rig.SURROUNDINGS).handOver(Clock.fixed(shared, ZoneOffset.UTC));

        try (Protocols protocol = endpoints.protocols()) {
            Device neverAsked = endpoints.open(protocol.addressOf(unit), Rig.PATIENT);

            assertThat(neverAsked
                            .counters()
                            .diagnostics("a", "poller", Link.UNKNOWN, 0, 0)
                            .time())
                    .isEqualTo(shared);
        }
    }
}
