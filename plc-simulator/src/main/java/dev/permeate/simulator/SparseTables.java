package dev.permeate.simulator;

import java.util.HashMap;
import java.util.Map;

/** Four tables in which every address exists and starts at 0. Only what was set takes room. */
final class SparseTables {
    private final Map<Integer, Integer> cells = new HashMap<>();

    int get(Area area, int address) {
        return cells.isEmpty() ? 0 : cells.getOrDefault(key(area, address), 0);
    }

    void set(Area area, int address, int value) {
        cells.put(key(area, address), value);
    }

    private static int key(Area area, int address) {
        int table = switch (area) {
            case COIL -> 0;
            case DISCRETE -> 1;
            case HOLDING -> 2;
            case INPUT -> 3;
        };
        return table * Area.SIZE + address;
    }
}
