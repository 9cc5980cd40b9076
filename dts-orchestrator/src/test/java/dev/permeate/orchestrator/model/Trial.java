package dev.permeate.orchestrator.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Operation;
import dev.permeate.orchestrator.command.CommandHistory;
import dev.permeate.orchestrator.state.UnitState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Plays a trace, mends every fault, lets the unit settle, and keeps what really happened for the {@link Judge}. */
final class Trial {
    private static final int SETTLE_SECONDS = 150;

    /** Enough for a run that has just begun to get to production, pass its target, and be judged for that. */
    private static final int RUN_SECONDS = 330;

    /** The true state at one step of the clock. */
    record Moment(
            Instant time,
            int step,
            int run,
            Instant stepBegan,
            boolean pumpOn,
            boolean scanning,
            boolean orchestrating,
            boolean inContact,
            boolean alarmed,
            double gallons,
            long millisProducing) {}

    final World world;
    final List<Moment> moments = new ArrayList<>();
    final boolean panelUsed;
    final boolean harmless;

    Trial(Trace trace, UnitLogic<UnitState, Operation> logic) {
        world = new World(World.UNATTENDED, logic);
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
        boolean unattended = trace.entries().stream().anyMatch(entry -> Move.OF_AUTOMATION.contains(entry.move()));
        for (int second = 0; unattended && second < RUN_SECONDS && (second < 30 || world.plc.working()); second++) {
            pass(1000);
        }
        for (int second = 0; second < SETTLE_SECONDS && !world.state().atRest(); second++) {
            pass(1000);
        }
        noteAutomaticCommands();
    }

    /** The judge holds them to the same rules as if a caller had sent each at the moment of its acceptance. */
    private void noteAutomaticCommands() {
        for (Event event : world.published(Event.class)) {
            JsonNode details = event.details();
            if (event.user().equals(Event.SYSTEM)
                    && details.path("outcome").asText().equals("accepted")) {
                String id = details.path("command_id").asText();
                Instant time = event.time();
                world.sent.put(
                        id,
                        new Command(
                                1,
                                id,
                                event.unit(),
                                time,
                                time,
                                event.user(),
                                details.path("name").asText(),
                                null));
            }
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
                    world.working(),
                    world.poller.alive && world.poller.scanning && world.poller.linkUp,
                    world.state().stopWaiting() || world.state().commands().failure() != CommandHistory.Failure.NONE,
                    plc.gallonsOfRun,
                    plc.millisProducing));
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
