package dev.permeate.gateway.routes;

import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** What the gateway under test runs against: its files, a broker and the played services. All tests share one. */
public final class GatewaySurroundings implements QuarkusTestResourceLifecycleManager {
    private static final String TANK_PROFILE = """
            id: api-tank
            tags:
              - {name: level, table: holding, address: 10, type: int16, scale: 0.1}
              - {name: setpoint, table: holding, address: 11, type: int16, scale: 0.1, write: tune, min: -50, max: 50}
              - {name: total, table: holding, address: 12, type: uint64, write: configure}
              - {name: trigger, table: holding, address: 16, type: uint16, write: sequence}
              - {name: litres, expression: "level * 12"}
            alarms:
              - {id: level_high, when: "level > 80", severity: 700, message: "Level is {level}", advice: Close the inlet.}
            """;

    private Path folder;

    /** The address of the PLCs and of the simulator. No test gets as far as to have it called. */
    private ServerSocket uncalled;

    private TestBroker broker;
    private OtherServices services;

    @Override
    public Map<String, String> start() {
        try {
            folder = Files.createTempDirectory("permeate-routes");
            uncalled = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
            broker = new TestBroker(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        broker.start();
        services = new OtherServices(broker.address());
        replace("tank.yaml", TANK_PROFILE);
        setDefaultUnit(RouteFixture.FED);
        return Map.of(
                "quarkus.http.test-host",
                "127.0.0.1",
                "quarkus.http.test-port",
                "0",
                // Just above the time that a request's body has.
                "quarkus.http.idle-timeout",
                "12s",
                "ERROR",
                "ERROR",
                "kafka.bootstrap.servers",
                broker.address(),
                "permeate.partitions",
                String.valueOf(OtherServices.PARTITIONS),
                "permeate.fleet",
                folder.resolve("fleet.yaml").toString(),
                "permeate.access",
                folder.resolve("access.yaml").toString(),
                "permeate.secrets.key",
                "the key of the route tests",
                "permeate.simulator.url",
                "http://127.0.0.1:" + uncalled.getLocalPort());
    }

    @Override
    public void inject(Object test) {
        if (test instanceof RouteFixture routes) {
            routes.surroundings = this;
            routes.broker = broker;
            routes.services = services;
        }
    }

    /** The scanned units have a long timeout, so that a pause on a loaded machine does not make them stale. */
    void setDefaultUnit(String unit) {
        replace("fleet.yaml", """
                default_unit: %s
                profiles: [tank.yaml]
                units:
                  - {id: fed, host: 127.0.0.1, port: %2$d, unit_id: 1, scan: 100ms, timeout: 1s, unattended: true}
                  - {id: own-boat, host: 127.0.0.1, port: %2$d, unit_id: 2, timeout: 15s}
                  - {id: other-boat, host: 127.0.0.1, port: %2$d, unit_id: 3, timeout: 15s}
                  - {id: day-tank, host: 127.0.0.1, port: %2$d, unit_id: 4, timeout: 15s, profile: api-tank,
                     inputs: {heel: {unit: deg}, wind: {}, feed: {from: "unit:fed/feed_pressure"}}}
                """.formatted(unit, uncalled.getLocalPort()));
    }

    void replace(String file, String text) {
        try {
            Path draft = Files.writeString(folder.resolve("draft"), text);
            Files.move(draft, folder.resolve(file), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void stop() {
        services.close();
        broker.stop();
        try {
            uncalled.close();
            Utils.delete(folder.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
