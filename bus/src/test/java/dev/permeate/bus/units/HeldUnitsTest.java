package dev.permeate.bus.units;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which ticks a resting unit is given. */
class HeldUnitsTest {
    private static final Duration REST = Duration.ofSeconds(10);

    private Instant now = Instant.parse("2026-03-01T12:00:00Z");
    private int ticks;
    private Path file;
    private FleetSource fleet;
    private HeldUnits<Instant, Operation> units;

    /** Its state is the end of its rest, which a tick begins and a message ends. */
    private final class Dozing implements UnitLogic<Instant, Operation> {
        @Override
        public Instant restore(Unit unit, Operation stored, Instant time) {
            return time;
        }

        @Override
        public Transition<Instant> onMessage(Unit unit, Instant end, Topic<?> topic, UnitMessage input, Instant time) {
            return Transition.quiet(time);
        }

        @Override
        public Transition<Instant> onTick(Unit unit, Instant end, Instant time) {
            ticks++;
            return Transition.quiet(time.plus(REST));
        }

        @Override
        public Instant restsUntil(Unit unit, Instant end) {
            return end;
        }

        @Override
        public Operation store(Unit unit, Instant end, Instant time) {
            throw new AssertionError("Nothing asks to be stored");
        }
    }

    @BeforeEach
    void beginARest(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("fleet.yaml"), "units: [{id: a, host: a.example}]\n");
        fleet = new FleetSource(file);
        InstantSource time = () -> now;
        Dozing logic = new Dozing();
        var restorer = new StateRestorer<>(Topic.OPERATIONS, logic, null, System::nanoTime);
        units = new HeldUnits<>(
                Topic.OPERATIONS, logic, restorer, 1, fleet, SharedClock.of(time.withZone(ZoneOffset.UTC)));
        units.take(Set.of(0), Map.of());
        assertThat(isTicked()).isTrue();
    }

    private boolean isTicked() {
        int before = ticks;
        units.tick(Set.of());
        return ticks > before;
    }

    @Test
    void theFirstIsAtTheEndOfItsRest() {
        now = now.plus(REST).minusMillis(1);
        assertThat(isTicked()).isFalse();

        now = now.plusMillis(1);
        assertThat(isTicked()).isTrue();
    }

    @Test
    void aMessageCanEndTheRest() {
        Command stop = new Command(1, "id", "a", now, now, "skipper", Command.STOP, null);

        units.apply(units.find("a"), Topic.COMMANDS, stop, 0);

        assertThat(isTicked()).isTrue();
    }

    @Test
    void anEditOfTheFleetEndsIt() throws IOException {
        Files.writeString(file, "units: [{id: a, host: a.example, scan: 100ms}]\n");
        fleet.refresh();

        units.followFleet();

        assertThat(isTicked()).isTrue();
    }
}
