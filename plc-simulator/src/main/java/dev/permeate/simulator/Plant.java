package dev.permeate.simulator;

import java.util.Set;

/** The pumps, valves and water. Every figure here is invented. */
final class Plant {
    private static final double WORKING_PSI = 200;
    private static final double PRODUCT_GPM = 1.3;
    private static final double PRODUCT_PPM = 35;
    private static final double STANDING_PPM = 320;
    private static final double FAULT_PSI = 1020;
    private static final double FAULT_PPM = 800;
    private static final double FAULT_FAHRENHEIT = 120;
    private static final double CLOGGED_PSI = 2;
    /** How long the membrane works before its product is fit for the tank. */
    private static final double SETTLING_SECONDS = 20;

    private final Set<ProcessFault> faults;
    private final Ramp feedPressure = new Ramp(0, 1.5);
    private final Ramp pressure = new Ramp(0, 4);
    private final Ramp brineFlow = new Ramp(0, 2);
    private final Ramp productFlow = new Ramp(0, 4);
    private final Ramp tds = new Ramp(STANDING_PPM, 8);
    private final Ramp cabinetTemperature = new Ramp(78, 300);
    private final Tank tank = new Tank();
    private Phase phase = Phase.STANDBY;
    private boolean highPressurePump;
    private double secondsAtPressure;
    private double fouling = 0.2;
    private double feedFahrenheit = 77;
    private double runtimeHours = 120;
    private double totalGallons = 9000;
    private double runGallons;

    Plant(Set<ProcessFault> faults) {
        this.faults = faults;
    }

    /** Sets the pumps and valves for a phase. */
    void follow(Phase next) {
        if (phase == Phase.STANDBY && next != Phase.STANDBY) {
            runGallons = 0;
        }
        phase = next;
        boolean wanted = next == Phase.INITIALISING || next == Phase.READY_TO_PRODUCE || next == Phase.PRODUCING;
        highPressurePump = wanted || (highPressurePump && faults.contains(ProcessFault.STUCK_PUMP));
    }

    void pass(double seconds) {
        double supplied = lowPressurePump() ? 38 : flushing() ? 25 : 0;
        feedPressure.approach(highPressurePump ? 32 : supplied, seconds);
        pressure.approach(highPressurePump ? WORKING_PSI : supplied, seconds);
        brineFlow.approach(highPressurePump ? 3.9 : supplied / 7.5, seconds);
        tds.approach(highPressurePump ? PRODUCT_PPM * (1 + lostToFouling()) : STANDING_PPM, seconds);
        cabinetTemperature.approach(highPressurePump ? 88 : 78, seconds);
        double gallons = productFlow.approach(highPressurePump ? steadyProductFlow() : 0, seconds) / 60;
        if (phase == Phase.PRODUCING) {
            totalGallons += gallons;
            runGallons += gallons;
        }
        secondsAtPressure = highPressurePump ? secondsAtPressure + seconds : 0;
        runtimeHours += highPressurePump ? seconds / 3600 : 0;
        tank.pass(seconds, phase == Phase.PRODUCING && !diverting() ? gallons : 0);
    }

    /** Brings the readings to where they would be after a long time in this phase, without counting that time. */
    void settle() {
        double hours = runtimeHours;
        double total = totalGallons;
        double run = runGallons;
        double level = tank.percent();
        pass(3600);
        tank.setPercent(level);
        runtimeHours = hours;
        totalGallons = total;
        runGallons = run;
    }

    void cutPower() {
        highPressurePump = false;
    }

    void setFouling(double degree) {
        fouling = degree;
    }

    void setFeedFahrenheit(double fahrenheit) {
        feedFahrenheit = fahrenheit;
    }

    boolean lowPressurePump() {
        return highPressurePump || phase == Phase.PRIMING;
    }

    boolean highPressurePump() {
        return highPressurePump;
    }

    boolean diverting() {
        return lowPressurePump() && !(phase == Phase.PRODUCING && secondsAtPressure >= SETTLING_SECONDS);
    }

    boolean flushing() {
        return phase == Phase.FLUSHING;
    }

    boolean shoreFeed() {
        return lowPressurePump() || phase.mode == Mode.REQUEST;
    }

    double feedPressure() {
        return Math.min(
                feedPressure.value(), faults.contains(ProcessFault.CLOGGED_FILTER) ? CLOGGED_PSI : Double.MAX_VALUE);
    }

    double highPressure1() {
        return faults.contains(ProcessFault.HIGH_PRESSURE_1) ? FAULT_PSI : pressure.value();
    }

    /** The second pass is not used on shore water. */
    double highPressure2() {
        return faults.contains(ProcessFault.HIGH_PRESSURE_2) ? FAULT_PSI : 0;
    }

    double brineFlow() {
        return brineFlow.value();
    }

    double productFlow() {
        return faults.contains(ProcessFault.NO_PRODUCT_FLOW) ? 0 : productFlow.value();
    }

    double tds() {
        return faults.contains(ProcessFault.HIGH_TDS) ? FAULT_PPM : tds.value();
    }

    double waterTemperature() {
        return faults.contains(ProcessFault.HOT_WATER) ? FAULT_FAHRENHEIT : feedFahrenheit;
    }

    double cabinetTemperature() {
        return cabinetTemperature.value();
    }

    double runtimeHours() {
        return runtimeHours;
    }

    double totalGallons() {
        return totalGallons;
    }

    Tank tank() {
        return tank;
    }

    double runGallons() {
        return runGallons;
    }

    private double lostToFouling() {
        return faults.contains(ProcessFault.FOULED_MEMBRANE) ? fouling : 0;
    }

    /** Warm water passes a membrane more easily, by the usual temperature correction factor. */
    private double steadyProductFlow() {
        if (faults.contains(ProcessFault.NO_PRODUCT_FLOW)) {
            return 0;
        }
        double celsius = (waterTemperature() - 32) / 1.8;
        double factor = Math.exp((celsius >= 25 ? 2640 : 3020) * (1.0 / 298 - 1 / (273 + celsius)));
        return PRODUCT_GPM * factor * (1 - lostToFouling());
    }
}
