package dev.permeate.orchestrator.goal;

import static dev.permeate.orchestrator.model.Targets.gallons;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.message.AutomationChange.SetTarget;
import dev.permeate.orchestrator.model.ModelPlc;
import dev.permeate.orchestrator.model.World;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the counter does, the run stops close to the water that was really made. */
class VolumeMeterTest {
    private static final double TARGET = 8;

    enum Fault {
        NONE,
        BLIPS_TO_ZERO,
        READS_ZERO_FOR_A_MINUTE,
        BLIPS_UP,
        JUMPS_A_LITTLE,
        JUMPS_A_LOT,
        JUMPS_TWICE,
        RESETS,
        FREEZES,
        RESETS_IN_A_GAP,
        JUMPS_IN_A_GAP
    }

    @ParameterizedTest
    @EnumSource
    void aFaultOfTheCounterNeitherEndsTheRunEarlyNorLetsItRunOn(Fault fault) {
        Random random = new Random(1);
        for (int trial = 0; trial < 12; trial++) {
            World world = World.of(World.UNATTENDED, 5);
            ModelPlc plc = world.plc;
            plc.countsWholeGallons = trial % 4 == 3;
            world.ask(new SetTarget(gallons(TARGET)));
            double at = trial < 2 ? 0 : random.nextDouble() * TARGET * 0.7;
            world.panel(7)
                    .pass(trial == 0 && !fault.name().endsWith("GAP") ? 0 : 1)
                    .passUntil(() -> plc.gallonsOfRun >= at);

            inject(fault, world);
            world.passUntil(() -> plc.step == 8);

            double slack = plc.countsWholeGallons || fault == Fault.FREEZES ? 1.1 : 0.15;
            assertThat(plc.gallonsOfRun).as("trial %d, at %.2f", trial, at).isCloseTo(TARGET, within(slack));
        }
    }

    private static void inject(Fault fault, World world) {
        double then = world.plc.countsWholeGallons ? Math.floor(world.plc.gallons) : world.plc.gallons;
        switch (fault) {
            case BLIPS_TO_ZERO -> show(world, gallons -> 0, 1);
            case READS_ZERO_FOR_A_MINUTE -> show(world, gallons -> 0, 60);
            case BLIPS_UP -> show(world, gallons -> gallons + 5000, 1);
            case JUMPS_A_LITTLE -> world.plc.counterFault = gallons -> gallons + 4;
            case JUMPS_A_LOT -> world.plc.counterFault = gallons -> gallons + 1e5;
            case JUMPS_TWICE -> show(world, gallons -> gallons + 50, 1).plc.counterFault = gallons -> gallons + 100;
            case RESETS -> world.plc.counterFault = gallons -> gallons - then;
            case FREEZES -> world.plc.counterFault = gallons -> then;
            case RESETS_IN_A_GAP -> world.linkDownFor(40).plc.counterFault = gallons -> gallons - then;
            case JUMPS_IN_A_GAP -> world.linkDownFor(40).plc.counterFault = gallons -> gallons + 50;
            case NONE -> world.pass(1);
        }
    }

    private static World show(World world, DoubleUnaryOperator reading, double seconds) {
        world.plc.counterFault = reading;
        world.pass(seconds).plc.counterFault = gallons -> gallons;
        return world;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.5, 2, 50})
    void aSoundCounterIsBelievedWhateverTheFlowmeterSays(double flowPerGallon) {
        VolumeMeter meter = VolumeMeter.from(100.5);
        for (int second = 1; second <= 100; second++) {
            meter = meter.afterFlow(0.3 * flowPerGallon, 1, 0).afterReading(100.5 + 0.3 * second, 1);
        }

        assertThat(meter.gallons()).isCloseTo(30, within(0.35));
    }
}
