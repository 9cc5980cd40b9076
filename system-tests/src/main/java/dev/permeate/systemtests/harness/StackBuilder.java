package dev.permeate.systemtests.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The choices for a stack of one's own. */
public final class StackBuilder {
    final Set<String> services = new LinkedHashSet<>(Child.SERVICES);
    final Map<String, String> environment = new HashMap<>();
    final List<String> arguments = new ArrayList<>();
    final List<UnitSpec<?>> units = new ArrayList<>();
    String access = Stack.TRUSTING_LOOPBACK;
    boolean containers;
    int opcUaPort;

    @Nullable
    Path data;

    /** {@code -Dpermeate.only=plc-poller,api-gateway}, or {@code none}, leaves the others out of every stack. */
    StackBuilder() {
        String only = System.getProperty("permeate.only", "");
        if (!only.isEmpty()) {
            only(only.equals("none") ? new String[0] : only.split(",", -1));
        }
    }

    /** Starts just these services: with none, Kafka alone. PostgreSQL comes with history-writer. */
    public StackBuilder only(String... names) {
        if (!Child.SERVICES.containsAll(List.of(names))) {
            throw new IllegalArgumentException(List.of(names) + " are not all among " + Child.SERVICES);
        }
        services.retainAll(List.of(names));
        return this;
    }

    /** A variable for the launcher, and so for every service. */
    public StackBuilder env(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** More arguments for {@code permeate run}. */
    public StackBuilder arguments(String... more) {
        arguments.addAll(List.of(more));
        return this;
    }

    /** {@link Stack#opcUaUrl} then has the address. */
    public StackBuilder withOpcUa() {
        opcUaPort = Cli.freePort();
        return arguments("--opcua-port=" + opcUaPort);
    }

    public StackBuilder access(String yaml) {
        access = yaml;
        return this;
    }

    /** A data folder of the test's own, which is left in place. */
    public StackBuilder dataIn(Path folder) {
        data = folder;
        return this;
    }

    /** A unit that is in the fleet from the start. {@link Stack#simulator} has it afterwards. */
    public StackBuilder unit(UnitSpec<?> unit) {
        units.add(unit);
        return this;
    }

    /** Returns once the launcher says that it is ready. */
    public Stack start() {
        Stack stack = new Stack(this);
        try {
            stack.start();
            return stack;
        } catch (RuntimeException | AssertionError e) {
            AssertionError failure =
                    new AssertionError("The stack did not start: " + e.getMessage() + "\n" + stack.logs(), e);
            stack.close();
            throw failure;
        }
    }
}
