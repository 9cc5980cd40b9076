package dev.permeate.orchestrator;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.bus.units.UnitProcessor;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.state.UnitState;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Feeds the {@link Orchestrator} from Kafka for as long as the process lives. */
@Startup
@Singleton
final class OrchestratorService {
    private static final UnitProcessor.Plan<Operation> PLAN = new UnitProcessor.Plan<>(
            "permeate.dts-orchestrator",
            Topic.OPERATIONS,
            List.of(Topic.COMMANDS, Topic.PLC_REPLIES, Topic.SNAPSHOTS, Topic.ALARMS),
            Duration.ofMillis(50));

    private final UnitProcessor<UnitState, Operation> processor;

    OrchestratorService(
            Kafka kafka, Publisher publisher, FleetSource fleet, Clock clock, Vitals vitals, MeterRegistry metrics) {
        processor = new UnitProcessor<>(
                PLAN, new MeteredLogic(new Orchestrator(), metrics), kafka, publisher, fleet, clock);
        vitals.figure("stops_waiting", () -> count(UnitState::stopWaiting));
        vitals.figure("open_pulses", () -> count(UnitState::pulseOpen));
        vitals.problems(this::heldSchedules);
        processor.start(vitals);
        Orchestrator.prepare();
    }

    private List<String> heldSchedules() {
        long held = count(state -> state.automation().permit().awaitsResume());
        return held == 0
                ? List.of()
                : List.of("The schedules of " + held + (held == 1 ? " unit" : " units")
                        + " came from a backup, and do not run until someone resumes them");
    }

    private long count(Predicate<UnitState> condition) {
        return processor.states().stream().filter(condition).count();
    }

    @PreDestroy
    void close() {
        processor.close();
    }
}
