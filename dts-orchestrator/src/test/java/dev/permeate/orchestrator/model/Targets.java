package dev.permeate.orchestrator.model;

import dev.permeate.contracts.message.RunTarget;

/** Short ways to write a target. */
public final class Targets {
    private Targets() {}

    public static RunTarget gallons(double gallons) {
        return new RunTarget(null, gallons, null, null);
    }

    public static RunTarget seconds(long seconds) {
        return new RunTarget(null, null, seconds * 1000, null);
    }

    public static RunTarget level(double level) {
        return new RunTarget(null, null, null, level);
    }
}
