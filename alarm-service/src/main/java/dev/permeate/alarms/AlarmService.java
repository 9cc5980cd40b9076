package dev.permeate.alarms;

import dev.permeate.alarms.evaluation.MonitoredUnit;
import dev.permeate.alarms.host.HostWatch;
import dev.permeate.alarms.notification.Notifier;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.bus.units.UnitProcessor;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitAlarms;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Starts and stops the two halves of the service, which meet only on the events topic. */
@Singleton
final class AlarmService {
    private static final UnitProcessor.Plan<UnitAlarms> PLAN = new UnitProcessor.Plan<>(
            Notifier.EVALUATOR_GROUP,
            Topic.ALARMS,
            List.of(Topic.SNAPSHOTS, Topic.OPERATIONS, Topic.ALARM_ACTIONS, Topic.BACKFILL),
            Duration.ofMillis(200));

    private final UnitProcessor<MonitoredUnit, UnitAlarms> processor;
    private final Notifier notifier;
    private final HostWatch host;
    private final Vitals vitals;

    AlarmService(
            Kafka kafka,
            Publisher publisher,
            FleetSource fleet,
            Clock clock,
            Notifier notifier,
            HostWatch host,
            Vitals vitals) {
        // Every alarm belongs to a unit. Only the default unit reports the disk, so that one disk raises one alarm.
        AlarmLogic logic = new AlarmLogic(
                unit -> host.diskLow() && unit.id().equals(fleet.current().defaultUnit()));
        this.processor = new UnitProcessor<>(PLAN, logic, kafka, publisher, fleet, clock);
        this.notifier = notifier;
        this.host = host;
        this.vitals = vitals;
    }

    void start(@Observes StartupEvent event) {
        // A new target hears only of alarms raised after it is known, so it must be known before the first is raised.
        notifier.start();
        host.start();
        processor.start(vitals);
        vitals.figure("alarms_standing", () -> count(AlarmState::active));
        vitals.figure("alarms_unacknowledged", () -> count(alarm -> !alarm.acked()));
        vitals.figure("alarms_shelved", () -> count(alarm -> alarm.shelving() != AlarmState.Shelving.UNSHELVED));
    }

    void stop(@Observes ShutdownEvent event) {
        processor.close();
        host.close();
        notifier.close();
    }

    private long count(Predicate<AlarmState> which) {
        return processor.states().stream()
                .flatMap(monitored -> monitored.alarms().stream())
                .filter(AlarmState::enabled)
                .filter(which)
                .count();
    }
}
