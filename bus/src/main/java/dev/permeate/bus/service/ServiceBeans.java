package dev.permeate.bus.service;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.load.FleetLoader;
import io.quarkus.runtime.ApplicationConfig;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Objects;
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
    FleetSource fleet(ServiceSettings settings) {
        Path file = Path.of(settings.fleet());
        return new FleetSource(file, settings.notifies() ? FleetLoader::load : FleetLoader::loadWithoutNotifications)
                .start();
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
