package dev.permeate.orchestrator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.units.UnitLogic;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.World;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MeteredLogicTest {
    /** A default method that is not passed on would leave the core's version of it unused, and nothing would say so. */
    @Test
    void everyCallIsPassedOnToTheCore() {
        assertThat(Stream.of(MeteredLogic.class.getDeclaredMethods()).map(Method::getName))
                .containsAll(Stream.of(UnitLogic.class.getMethods())
                        .map(Method::getName)
                        .toList());
    }

    @Test
    void outcomesAreCountedAsTheyAreJournalled() {
        SimpleMeterRegistry metrics = new SimpleMeterRegistry();
        World world = new World(World.WATERMAKER, new MeteredLogic(new Orchestrator(), metrics))
                .panel(7)
                .pass(2);

        world.ask("start");
        world.outcomeOf(world.ask("stop"));

        assertThat(Stream.of("refused", "accepted", "done", "failed")
                        .map(outcome -> metrics.counter("permeate.commands", "outcome", outcome)
                                .count()))
                .containsExactly(1.0, 1.0, 1.0, 0.0);
    }
}
