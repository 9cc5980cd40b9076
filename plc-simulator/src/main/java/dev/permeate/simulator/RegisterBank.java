package dev.permeate.simulator;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A device with no behaviour: four tables that a test sets directly. Every address exists and starts at 0. */
public final class RegisterBank extends SimulatedUnit {
    private final SparseTables memory = new SparseTables();

    RegisterBank(String id, Port port, int unitId, Clock clock) {
        super(id, port, unitId, clock);
    }

    /** Sets consecutive addresses at once, so that no read sees half of them. Bits are 0 or 1, words 0 to 65535. */
    public synchronized void set(Area area, int address, int... values) {
        checkRange(address, values.length);
        int max = area.holdsBits() ? 1 : 0xFFFF;
        for (int value : values) {
            if (value < 0 || value > max) {
                throw new IllegalArgumentException(
                        "A value in " + area + " is from 0 to " + max + ", not " + value + ".");
            }
        }
        for (int i = 0; i < values.length; i++) {
            memory.set(area, address + i, values[i]);
        }
    }

    public synchronized int get(Area area, int address) {
        checkRange(address, 1);
        return memory.get(area, address);
    }

    /** Puts a JSON object of addresses and words, such as {@code {"16": 256}}, into both tables of registers. */
    public synchronized void load(Path json) {
        try {
            new ObjectMapper()
                    .readValue(json.toFile(), new TypeReference<Map<Integer, Integer>>() {})
                    .forEach((address, word) -> {
                        set(Area.HOLDING, address, word);
                        set(Area.INPUT, address, word);
                    });
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read registers from " + json + ": " + e.getMessage(), e);
        }
    }

    @Override
    synchronized int[] read(Area area, int address, int count) {
        int[] values = new int[count];
        Arrays.setAll(values, i -> memory.get(area, address + i));
        return values;
    }

    @Override
    synchronized void write(Area area, int address, int value) {
        memory.set(area, address, value);
    }

    @Override
    @Nullable
    Integer modeForLog() {
        return null;
    }

    private static void checkRange(int address, int count) {
        if (address < 0 || address > Area.SIZE - count) {
            throw new IllegalArgumentException(
                    "Addresses run from 0 to 65535; " + count + " from " + address + " do not fit.");
        }
    }
}
