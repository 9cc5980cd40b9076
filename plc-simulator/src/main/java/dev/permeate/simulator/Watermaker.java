package dev.permeate.simulator;

import java.time.Clock;
import java.util.Set;

/** A simulated watermaker, with the controls of someone who stands beside it. */
public final class Watermaker extends SimulatedUnit {
    private final Clock clock;
    private final Machine machine;
    private final RegisterMap registers;

    Watermaker(String id, Port port, int unitId, Clock clock, WatermakerOptions options) {
        super(id, port, unitId, clock);
        this.clock = clock;
        this.machine = new Machine(options, clock.millis());
        this.registers =
                new RegisterMap(machine, new Noise((options.seed() << 32) + id.hashCode(), machine.nowMillis()));
    }

    public synchronized int mode() {
        return now().program().mode();
    }

    public synchronized WatermakerState state() {
        Plant plant = now().plant();
        return new WatermakerState(
                machine.program().mode(),
                machine.program().phase(),
                registers.command(),
                plant.lowPressurePump(),
                plant.highPressurePump(),
                plant.diverting(),
                plant.flushing(),
                plant.totalGallons(),
                machine.speed(),
                Set.copyOf(machine.faults()));
    }

    /** How full its tank is, from 0 to 100 percent. No register holds this. */
    public synchronized double tankLevel() {
        return now().plant().tank().percent();
    }

    /** Presses a button on the panel, which needs no mode write. Returns false if it does nothing just now. */
    public synchronized boolean press(PanelButton button) {
        return now().program().press(button);
    }

    /**
     * Shows a screen, which changes the mode and nothing else. During a run, 2, 5 to 8, 34 and 65535 all lead back to
     * the run's own screen.
     *
     * @throws IllegalStateException for 5 to 8 with no run under way
     */
    public synchronized void showScreen(int mode) {
        now().program().showScreen(mode);
    }

    /** Jumps to steady production, for tests that are not about getting there. */
    public synchronized void produceNow() {
        now().produceNow();
    }

    public synchronized void setSpeed(double speed) {
        now().setSpeed(speed);
    }

    /** Injects {@link ProcessFault#FOULED_MEMBRANE} so that it takes this share of the product flow, from 0 to 1. */
    public synchronized void foul(double degree) {
        if (!(degree >= 0 && degree <= 1)) {
            throw new IllegalArgumentException("The degree of fouling is from 0 to 1, not " + degree + ".");
        }
        now().plant().setFouling(degree);
        inject(ProcessFault.FOULED_MEMBRANE);
    }

    public synchronized void inject(ProcessFault fault) {
        now().faults().add(fault);
    }

    public synchronized void clear(ProcessFault fault) {
        now().faults().remove(fault);
    }

    @Override
    public void clearFaults() {
        // Not under the lock: a link fault's condition may ask this unit for its state.
        super.clearFaults();
        synchronized (this) {
            now().faults().clear();
        }
    }

    @Override
    public void powerOff() {
        // Not under the lock: this waits for the server's thread, which may be waiting for the lock.
        super.powerOff();
        synchronized (this) {
            now().cutPower();
            registers.releaseCommand();
        }
    }

    @Override
    synchronized int[] read(Area area, int address, int count) {
        machine.advanceTo(clock.millis());
        int[] values = new int[count];
        for (int i = 0; i < count; i++) {
            values[i] = registers.read(area, address + i);
        }
        return values;
    }

    @Override
    synchronized void write(Area area, int address, int value) {
        machine.advanceTo(clock.millis());
        registers.write(area, address, value);
    }

    @Override
    Integer modeForLog() {
        return mode();
    }

    private Machine now() {
        machine.advanceTo(clock.millis());
        return machine;
    }
}
