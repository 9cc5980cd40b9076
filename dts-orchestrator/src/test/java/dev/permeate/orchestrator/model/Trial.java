package dev.permeate.orchestrator.model;

import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.message.Operation;
import dev.permeate.orchestrator.state.UnitState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Plays a trace, mends every fault, lets the unit settle, and keeps what really happened for the {@link Judge}. */
final class Trial {
    private static final int SETTLE_SECONDS = 150;

    /** The true state at one step of the clock. */
    record Moment(
            Instant time,
            int step,
            int run,
            Instant stepBegan,
            boolean pumpOn,
            boolean scanning,
            boolean orchestrating) {}

    final World world;
    final List<Moment> moments = new ArrayList<>();
    final boolean panelUsed;
    final boolean harmless;

    Trial(Trace trace, UnitLogic<UnitState, Operation> logic) {
        world = new World(World.WATERMAKER, logic);
        panelUsed = trace.entries().stream().anyMatch(entry -> entry.move().atPanel());
        harmless = trace.entries().stream()
                .dropWhile(entry -> entry.move() == Move.PANEL_START)
                .allMatch(entry -> Move.HARMLESS.contains(entry.move()));
        pass(1000);
        for (Trace.Entry entry : trace.entries()) {
            pass(entry.pause());
            entry.move().action.accept(world);
        }
        Move.MEND.action.accept(world);
        Move.PANEL_BACK.action.accept(world);
        pass(1000);
        for (int second = 0; second < SETTLE_SECONDS && !world.state().atRest(); second++) {
            pass(1000);
        }
    }

    private void pass(long millis) {
        for (long passed = 0; passed < millis; passed += World.STEP_MILLIS) {
            world.pass(World.STEP_MILLIS / 1000.0);
            ModelPlc plc = world.plc;
            moments.add(new Moment(
                    world.now,
                    plc.step,
                    plc.run,
                    plc.stepBegan,
                    plc.pumpOn(),
                    world.poller.alive && world.poller.scanning && world.poller.linkUp && plc.mode() == plc.step,
                    world.working()));
        }
    }

    /** Both ends included. */
    List<Moment> between(Instant from, Instant to) {
        return moments.subList(indexOf(from), Math.max(indexOf(from), indexOf(to) + 1));
    }

    Moment at(Instant time) {
        return moments.get(indexOf(time));
    }

    private int indexOf(Instant time) {
        long index = Duration.between(moments.get(0).time(), time).toMillis() / World.STEP_MILLIS;
        return (int) Math.max(0, Math.min(moments.size() - 1, index));
    }
}
