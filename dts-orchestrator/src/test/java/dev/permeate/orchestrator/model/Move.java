package dev.permeate.orchestrator.model;

import dev.permeate.contracts.message.AutomationChange.SaveSchedule;
import dev.permeate.contracts.message.AutomationChange.SetService;
import dev.permeate.contracts.message.AutomationChange.SetTarget;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.orchestrator.model.ModelPoller.WriteFault;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;

/** Something that a caller, the panel or a fault may do at any moment of a model check. */
public enum Move {
    START(8, world -> world.send("start")),
    STOP(10, world -> world.send("stop")),
    STOP_THAT_WAITS(4, World::sendStopThatWaits),
    SKIP(5, world -> world.send("skip")),
    CANCEL(2, world -> world.send("cancel")),
    WRITE(1, world -> world.send("write-" + world.sent.size(), "write", new PlcAction.WriteRegister(300, 1))),
    SAME_KEY_AGAIN(3, Move::sendLastAgain),

    PANEL_START(3, world -> panelIf(world, world.plc.step == 2 || world.plc.step == 34, 5)),
    PANEL_SKIP(4, world -> panelIf(world, world.plc.step == 5 || world.plc.step == 6, world.plc.step + 1)),
    PANEL_STOP(2, world -> panelIf(world, world.plc.working(), 8)),
    PANEL_HOME(2, world -> world.panel(2)),
    PANEL_OTHER_SCREEN(2, world -> world.plc.show(9)),
    PANEL_BACK(3, world -> world.plc.show(0)),
    EAGER_PLC(2, world -> world.plc.eager = true),
    HALTING_PLC(2, world -> world.plc.haltsAtPulse = true),
    FLOW_FAILS(1, world -> world.plc.gallonsAMinute = 0),
    PUMP_STICKS(1, world -> world.plc.pumpStuck |= world.plc.pumpOn()),

    LOSE_REPLY(2, world -> world.repliesToLose++),
    LOSE_REQUEST(2, world -> world.requestsToLose++),
    REPEAT_MESSAGES(2, world -> world.messagesToRepeat += 3),
    WRITE_UNANSWERED(2, world -> world.poller.faults.add(WriteFault.APPLIED_WITHOUT_REPLY)),
    WRITE_LOST(2, world -> world.poller.faults.add(WriteFault.LOST)),
    WRITE_REFUSED(1, world -> world.poller.faults.add(WriteFault.REFUSED)),
    WRITE_BUSY(2, world -> world.poller.faults.add(WriteFault.BUSY)),
    READS_BUSY(2, world -> world.poller.busyReads += 5),
    SCANS_LATE(2, world -> world.poller.scanning = false),
    // Odd steps, so that no time comes round twice to the millisecond.
    CLOCK_BACK(2, world -> setClock(world, -3_600_007)),
    CLOCK_FORWARD(2, world -> setClock(world, 7_200_011)),
    STALL_BUS(2, world -> world.busStalled = true),
    CUT_LINK(2, world -> world.poller.linkUp = false),
    FREEZE_POLLER(1, world -> world.poller.alive = false),
    LOSE_POLLER(2, world -> world.poller.lose()),
    KILL_ORCHESTRATOR(2, world -> world.orchestratorUp = false),
    CRASH_BEFORE_SENDING(2, world -> world.crashBeforeSending = true),
    RESTART_ORCHESTRATOR(3, World::restart),
    MEND(16, Move::mend),
    START_FOR_A_TIME(5, world -> world.sendStart(Targets.seconds(10))),
    START_FOR_A_VOLUME(5, world -> world.sendStart(Targets.gallons(0.25))),
    SET_TIME(4, world -> world.send(new SetTarget(Targets.seconds(10)))),
    SET_VOLUME(4, world -> world.send(new SetTarget(Targets.gallons(0.25)))),
    FLUSH(5, world -> world.send("flush")),
    SCHEDULE(8, Move::scheduleSoon),
    LOCK_OUT(4, world -> world.send(new SetService(ServiceStatus.State.LOCKED_OUT, null))),
    LIFT_LOCK_OUT(5, world -> world.send(new SetService(ServiceStatus.State.IN_SERVICE, null))),
    ALARM(2, world -> world.alarm("feed_pressure_low", true, false, world.now)),
    ALARM_GONE(4, world -> world.alarm("feed_pressure_low", false, true, world.now)),
    COUNTER_AT_ZERO(1, world -> world.plc.counterFault = gallons -> 0),
    COUNTER_JUMPS(1, world -> world.plc.counterFault = gallons -> gallons + 30),
    COUNTER_MENDS(2, world -> world.plc.counterFault = gallons -> gallons);

    /** The moves that only traces of an unattended unit have. */
    public static final Set<Move> OF_AUTOMATION = EnumSet.range(START_FOR_A_TIME, COUNTER_MENDS);

    /** No mixture of these excuses a stop that fails. */
    public static final Set<Move> HARMLESS = EnumSet.of(
            START,
            STOP,
            STOP_THAT_WAITS,
            SKIP,
            PANEL_SKIP,
            HALTING_PLC,
            FLOW_FAILS,
            REPEAT_MESSAGES,
            WRITE_BUSY,
            READS_BUSY,
            SCANS_LATE,
            CLOCK_BACK,
            CLOCK_FORWARD,
            MEND);

    public final int weight;
    public final Consumer<World> action;

    Move(int weight, Consumer<World> action) {
        this.weight = weight;
        this.action = action;
    }

    public boolean atPanel() {
        return name().startsWith("PANEL_");
    }

    private static void panelIf(World world, boolean possible, int mode) {
        if (possible) {
            world.panel(mode);
        }
    }

    /** The core allows for one step under a message that is on its way, not for two. */
    private static void setClock(World world, long millis) {
        if (!world.clock.wasSet(world.now.minusSeconds(1), world.now)) {
            world.setClockBy(Duration.ofMillis(millis));
        }
    }

    private static void scheduleSoon(World world) {
        String at = DateTimeFormatter.ofPattern("HH:mm:ss")
                .format(world.clock.at(world.now).plusSeconds(3).atZone(ZoneOffset.UTC));
        String id = "s" + world.sent.size();
        world.send(new SaveSchedule(new Schedule(id, "start", at, null, null, null, Targets.seconds(10), null)));
    }

    private static void sendLastAgain(World world) {
        world.sent.values().stream()
                .reduce((first, second) -> second)
                .ifPresent(last -> world.send(new Command(
                        1,
                        last.id(),
                        last.unit(),
                        world.now,
                        world.now.plus(Command.patience(last.name())),
                        last.user(),
                        last.name(),
                        last.write(),
                        null,
                        last.until(),
                        last.change())));
    }

    private static void mend(World world) {
        world.busStalled = false;
        world.poller.linkUp = true;
        world.poller.alive = true;
        world.poller.scanning = true;
        world.crashBeforeSending = false;
        if (!world.orchestratorUp) {
            world.restart();
        }
    }
}
