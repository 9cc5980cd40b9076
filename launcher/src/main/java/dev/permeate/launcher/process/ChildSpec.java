package dev.permeate.launcher.process;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * How to start one child, every time.
 *
 * @param environment the whole of it: the child inherits nothing else
 * @param directory its working directory
 * @param address the {@code host:port} that it listens on
 */
public record ChildSpec(
        String name,
        Role role,
        List<String> command,
        Map<String, String> environment,
        Path directory,
        String address,
        Probe probe) {

    /** Decides when, and by which signal, a child is stopped. */
    public enum Role {
        /** Goes first, while it can still release a pulse and store its state. */
        SERVICE("TERM"),
        SERVER("TERM"),
        /** PostgreSQL takes TERM to mean that it should wait for its last client. */
        DATABASE("INT");

        final String stopSignal;

        Role(String stopSignal) {
            this.stopSignal = stopSignal;
        }
    }

    /** Asks a running child whether it can do its work. */
    public interface Probe {
        boolean isReady(long pid);
    }

    /** The environment holds secrets. */
    @Override
    public String toString() {
        return name;
    }
}
