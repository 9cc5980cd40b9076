package dev.permeate.bus.service;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.OptionalTopics;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.revision.RevisionLog;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.revision.TargetSecrets;
import io.quarkus.runtime.ApplicationConfig;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** The beans that every service gets by depending on this module. */
@Singleton
final class ServiceBeans {
    /** It is also the service's {@link Clock}. */
    @Produces
    @Singleton
    SharedClock clock() {
        return SharedClock.system();
    }

    @Produces
    @Singleton
    Identity identity(ApplicationConfig application, ServiceSettings settings) {
        String host = Objects.requireNonNullElse(System.getenv("HOSTNAME"), "local");
        String instance =
                settings.instance().orElse(host + "-" + ProcessHandle.current().pid());
        return new Identity(application.name().orElseThrow(), instance);
    }

    @Produces
    @Singleton
    Kafka kafka(
            @Identifier("default-kafka-broker") Map<String, Object> client,
            Identity identity,
            ServiceSettings settings,
            SharedClock clock) {
        Short replication = settings.replication().orElse(null);
        return new Kafka(client, identity.service(), settings.partitions(), replication, clock);
    }

    @Produces
    @Singleton
    Publisher publisher(Kafka kafka, Identity identity, Clock clock) {
        return new Publisher(kafka, identity.service(), clock);
    }

    void close(@Disposes Publisher publisher) {
        publisher.close();
    }

    @Produces
    @Singleton
    SecretBox secrets(Config config) {
        return new SecretBox(Secrets.read(config, "permeate.secrets.key").orElse(null));
    }

    @Produces
    @Singleton
    FleetSource fleet(ServiceSettings settings, Kafka kafka, Identity identity, SecretBox secrets, Vitals vitals) {
        boolean hasFile = !settings.fleet().equals(ServiceSettings.NO_FLEET_FILE);
        Path saved = settings.data()
                .map(folder -> Path.of(folder, identity.service() + "-fleet.json"))
                .orElse(null);
        kafka.optionalTopics().need(Topic.FLEET, OptionalTopics.Use.READ, !hasFile);
        FleetSource fleet = new FleetSource(
                hasFile ? Path.of(settings.fleet()) : null,
                settings.notifies() || settings.publishes() ? new TargetSecrets(secrets) : null,
                settings.notifies() ? System.getenv() : null,
                new RevisionLog(Topic.FLEET, kafka, saved, settings.publishes() ? RevisionLog.MAX_KEPT : 1));
        vitals.readyWhen(fleet::caughtUp);
        vitals.aliveWhile(fleet::alive);
        return fleet.start();
    }

    void close(@Disposes FleetSource fleet) {
        fleet.close();
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck readiness(Vitals vitals, Kafka kafka) {
        return () -> HealthCheckResponse.named("ready")
                .status(kafka.partitions().isPresent() && vitals.ready())
                .build();
    }

    @Produces
    @Singleton
    @Liveness
    HealthCheck liveness(Vitals vitals) {
        return () -> HealthCheckResponse.named("alive").status(vitals.alive()).build();
    }
}
