package dev.permeate.gateway.application.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Heartbeat;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SystemHealthTest {
    private final Replicas replicas = new Replicas();
    private long now;

    @BeforeEach
    void everyServiceIsReady() {
        SystemHealth.SERVICES.forEach(service -> beat(service, "a", Heartbeat.State.READY));
    }

    @Test
    void aDeadPlcDegradesAndNoKafkaIsUnhealthy() {
        assertThat(health(true, 0).status()).isEqualTo(SystemHealth.Level.HEALTHY);
        assertThat(health(true, 1).status()).isEqualTo(SystemHealth.Level.DEGRADED);
        assertThat(health(false, 0).status()).isEqualTo(SystemHealth.Level.UNHEALTHY);
    }

    @Test
    void aSilentServiceIsMissedUntilAnotherReplicaIsReady() {
        beat("plc-poller", "a", Heartbeat.State.READY, "The spool is full");
        assertThat(health(true, 0).problems()).containsExactly("The spool is full");

        now += Replicas.LOST_AFTER.toMillis() + 1;
        SystemHealth.SERVICES.stream().skip(1).forEach(service -> beat(service, "a", Heartbeat.State.READY));
        assertThat(health(true, 0).problems()).containsExactly("No plc-poller is ready");

        beat("plc-poller", "b", Heartbeat.State.READY);
        assertThat(health(true, 0).status()).isEqualTo(SystemHealth.Level.HEALTHY);
    }

    @Test
    void aServiceThatStopsIsMissedAtOnceAndForgottenLater() {
        beat("alarm-service", "a", Heartbeat.State.STOPPED);
        assertThat(health(true, 0).problems()).containsExactly("No alarm-service is ready");

        now += Replicas.FORGOTTEN_AFTER.toMillis() + 1;
        beat("api-gateway", "a", Heartbeat.State.READY);
        assertThat(replicas.at(now)).extracting(Replicas.Replica::service).containsExactly("api-gateway");
    }

    private void beat(String service, String instance, Heartbeat.State state, String... problems) {
        replicas.accept(new Heartbeat(1, service, instance, Instant.EPOCH, state, Map.of(), List.of(problems)), now);
    }

    private SystemHealth health(boolean kafka, int deadLinks) {
        return SystemHealth.of(kafka, replicas.at(now), deadLinks);
    }
}
