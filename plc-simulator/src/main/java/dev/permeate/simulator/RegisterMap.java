package dev.permeate.simulator;

import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Where a watermaker's values lie in its PLC. Addresses that its program does not use are plain memory. */
final class RegisterMap {
    private static final int SKIP = 67;
    private static final int COMMAND = 71;
    private static final int MODE = 1000;
    private static final int TIMER_NOT_RUNNING = 65_535;

    private final Machine machine;
    private final Program program;
    private final Plant plant;
    private final Noise noise;
    private final SparseTables memory = new SparseTables();

    RegisterMap(Machine machine, Noise noise) {
        this.machine = machine;
        this.program = machine.program();
        this.plant = machine.plant();
        this.noise = noise;
    }

    int read(Area area, int address) {
        return switch (area) {
            case INPUT -> input(address);
            case HOLDING -> holding(address);
            case COIL, DISCRETE -> memory.get(area, address);
        };
    }

    void write(Area area, int address, int value) {
        memory.set(area, address, value);
        if (area == Area.HOLDING && !machine.faults().contains(ProcessFault.IGNORES_WRITES)) {
            switch (address) {
                case SKIP -> program.writeSkip(value);
                case COMMAND -> program.writeCommand(value);
                case MODE -> program.writeMode(value);
                default -> {}
            }
        }
    }

    int command() {
        return holding(COMMAND);
    }

    void releaseCommand() {
        memory.set(Area.HOLDING, COMMAND, 0);
    }

    private int input(int address) {
        return switch (address) {
            case MODE -> program.mode();
            case 1003 -> sensor(address, plant.feedPressure(), 0.8);
            case 1007 -> sensor(address, plant.highPressure2(), 1.5);
            case 1008 -> sensor(address, plant.highPressure1(), 1.5);
            case 1017 -> sensor(address, 10 * plant.waterTemperature(), 1);
            case 1036 -> plant.flushing() ? 5 : Mode.isService(program.mode()) ? 7 : 0;
            case 1120 -> sensor(address, 10 * plant.brineFlow(), 1);
            case 1121 -> sensor(address, 10 * plant.productFlow(), 0.55);
            case 1123 -> sensor(address, plant.tds(), 1.5);
            case 1125 -> sensor(address, 10 * plant.cabinetTemperature(), 1);
            default -> 0;
        };
    }

    private int holding(int address) {
        return switch (address) {
            case 16 -> outputs();
            case 128 -> timer(Phase.PRIMING);
            case 129 -> program.phase() == Phase.READY_TO_PRODUCE ? 0 : timer(Phase.INITIALISING);
            case 133, 139 -> timer(Phase.FLUSHING);
            case 135 -> stopTimer();
            case 136 -> TIMER_NOT_RUNNING;
            case 138 -> program.phase() == Phase.READY_TO_PRIME ? 0 : timer(Phase.POSITIONING_VALVES);
            case 513 -> calendar().getMinute();
            case 514 -> calendar().getSecond();
            case 516 -> calendar().getYear();
            case 517, 519 -> calendar().getMonthValue();
            case 518 -> calendar().getDayOfMonth();
            case MODE -> program.mode();
            case 5014, 5015 -> floatWord(address, plant.runtimeHours());
            case 5024, 5025, 5026, 5027, 5028, 5029, 5030, 5031 -> 0; // It makes no water from the sea.
            case 5032, 5033 -> floatWord(address, plant.totalGallons());
            case 5034, 5035 -> floatWord(address, plant.runGallons());
            default -> memory.get(Area.HOLDING, address);
        };
    }

    private int outputs() {
        return bit(0, plant.lowPressurePump())
                | bit(1, plant.highPressurePump())
                | bit(2, plant.diverting())
                | bit(3, plant.flushing())
                | bit(8, plant.shoreFeed());
    }

    private int timer(Phase timed) {
        return program.phase() == timed ? tenths(program.timer()) : TIMER_NOT_RUNNING;
    }

    /** Runs for the first ten seconds of the flush, while the pumps run down. */
    private int stopTimer() {
        double left = program.timer() - (Phase.FLUSHING.seconds - 10);
        return program.phase() == Phase.FLUSHING && left > 0 ? tenths(left) : TIMER_NOT_RUNNING;
    }

    /** A sensor at rest reads exactly 0, not noise around it. */
    private int sensor(int address, double counts, double spread) {
        return counts < 0.5
                ? 0
                : (int) Math.max(0, Math.round(counts + spread * noise.at(address, machine.nowMillis())));
    }

    private LocalDateTime calendar() {
        return LocalDateTime.ofEpochSecond(Math.floorDiv(machine.nowMillis(), 1000), 0, ZoneOffset.UTC);
    }

    /** Rounds up, after dropping the error that adding up many small steps leaves. */
    private static int tenths(double seconds) {
        return (int) Math.ceil(seconds * 10 - 1e-6);
    }

    /** Floats start at even addresses, high word first. */
    private static int floatWord(int address, double value) {
        int bits = Float.floatToIntBits((float) value);
        return address % 2 == 0 ? bits >>> 16 : bits & 0xFFFF;
    }

    private static int bit(int position, boolean on) {
        return on ? 1 << position : 0;
    }
}
