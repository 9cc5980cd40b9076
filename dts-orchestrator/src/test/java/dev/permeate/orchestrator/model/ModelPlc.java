package dev.permeate.orchestrator.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/** A watermaker as its documentation describes it, and no more. It knows nothing of the profile. */
public final class ModelPlc {
    public static final int STOPPED_TIMER = 65535;

    /** @param mode what the mode was as the write arrived */
    public record Write(Instant time, String command, String tag, long value, int mode, int run, boolean applied) {
        @Override
        public String toString() {
            return tag + "=" + value;
        }
    }

    public final List<Write> writes = new ArrayList<>();
    public final Map<String, Object> others = new HashMap<>();
    public final Set<String> unreadable = new HashSet<>();

    /** Whether a pulse alone moves it on, without the mode write that follows. */
    public boolean eager;

    /** Whether the stop pulse of production switches the pump off, while the mode stays until it is written. */
    public boolean haltsAtPulse;

    public boolean pumpStuck;
    public boolean ignoresSkip;
    public boolean valveStuck;
    public int speed = 1;
    public int millisPerCount = 100;
    public double gallons = 40_000;
    public double gallonsAMinute = 1.25;
    public boolean countsWholeGallons;

    /** What the counter shows, given what it should. */
    public DoubleUnaryOperator counterFault = gallons -> gallons;

    /** The water and the production time of the latest run, whatever the counter shows. */
    public double gallonsOfRun;

    public long millisProducing;
    public int step = 2;
    public int run;
    public long command;
    public Instant stepBegan = Instant.EPOCH;
    private int screen;
    private boolean halted;
    private long millisLeft = -1;

    public int mode() {
        return screen != 0 ? screen : step;
    }

    public boolean pumpOn() {
        return pumpStuck || step == 6 || (step == 7 && !halted);
    }

    private double flow() {
        return step == 7 && !halted ? gallonsAMinute : 0;
    }

    public boolean working() {
        return step >= 5 && step <= 7;
    }

    /** Shows another screen; 0 goes back to that of the step. */
    public void show(int number) {
        screen = number;
    }

    public void enter(int next, Instant now) {
        if (next >= 5 && next <= 8 && (step == 2 || step == 34)) {
            run++;
            gallonsOfRun = 0;
            millisProducing = 0;
        }
        step = next;
        stepBegan = now;
        screen = 0;
        halted = false;
        millisLeft = switch (next) {
            case 5 -> 180_000;
            case 6, 8 -> 60_000;
            default -> -1;
        };
    }

    public void advance(long millis, Instant now) {
        double made = flow() * millis * speed / 60_000;
        gallons += made;
        gallonsOfRun += made;
        millisProducing += step == 7 ? millis : 0;
        if (millisLeft <= 0 || (step == 34 && valveStuck)) {
            return;
        }
        millisLeft = Math.max(0, millisLeft - millis * speed);
        if (millisLeft == 0 && (step != 34 || eager)) {
            int shown = screen;
            enter(step == 34 ? 5 : step == 8 ? 2 : step + 1, now);
            screen = step == 2 ? 0 : shown;
        }
    }

    public void write(Instant now, String commandId, String tag, Object value, boolean applied) {
        long number = value instanceof Boolean on ? (on ? 1 : 0) : ((Number) value).longValue();
        writes.add(new Write(now, commandId, tag, number, mode(), run, applied));
        if (!applied) {
            return;
        }
        switch (tag) {
            case "mode" -> enter((int) number, now);
            case "command" -> press(number, now);
            case "skip" -> {
                if (!ignoresSkip && (step == 5 || (step == 6 && eager))) {
                    enter(step + 1, now);
                }
            }
            default -> others.put(tag, value);
        }
    }

    private void press(long button, Instant now) {
        command = button;
        if (button == 256 && step == 34) {
            millisLeft = 15_000;
        } else if (eager && (button == 512 || button == 513)) {
            enter(8, now);
        } else if (eager && button == 1024) {
            enter(2, now);
        } else if (haltsAtPulse && button == 513 && step == 7) {
            halted = true;
        }
    }

    public Map<String, Object> values() {
        Map<String, Object> values = new HashMap<>(others);
        values.put("mode", (long) mode());
        values.put("system_mode", (long) mode());
        values.put("command", command);
        values.put("low_pressure_pump", working());
        values.put("high_pressure_pump", pumpOn());
        values.put("flush_solenoid", step == 8);
        values.put("dts_total", counterFault.applyAsDouble(countsWholeGallons ? Math.floor(gallons) : gallons));
        values.put("corrected_flow", flow());
        values.put("valve_timer", timer(34));
        values.put("priming_timer", timer(5));
        values.put("init_timer", timer(6));
        values.put("flush_timer", timer(8));
        values.keySet().removeAll(unreadable);
        return values;
    }

    private long timer(int ofStep) {
        return step == ofStep && millisLeft >= 0 ? (millisLeft + millisPerCount - 1) / millisPerCount : STOPPED_TIMER;
    }
}
