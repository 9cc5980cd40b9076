package dev.permeate.systemtests.harness;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The stacks of this JVM. */
final class Stacks {
    private static final Set<Stack> OPEN = ConcurrentHashMap.newKeySet();

    private static @Nullable Stack shared;
    private static boolean sharedFailed;
    private static volatile String lastClosedLogs = "";

    private Stacks() {}

    /** A stack that would not start is not tried again for every test. */
    static synchronized Stack shared() {
        if (sharedFailed) {
            throw new AssertionError("The shared stack did not start; see the first failure");
        }
        if (shared == null) {
            StackBuilder choices = new StackBuilder().withOpcUa();
            // Tests that kill a server have stacks of their own, and so always the embedded servers.
            choices.containers = true;
            try {
                shared = choices.start();
            } catch (AssertionError e) {
                sharedFailed = true;
                throw e;
            }
        }
        return shared;
    }

    static synchronized void resetShared() {
        lastClosedLogs = "";
        if (shared != null) {
            shared.reset();
        }
    }

    static void closeAll() {
        OPEN.forEach(Stack::close);
    }

    static void opened(Stack stack) {
        OPEN.add(stack);
    }

    /** False if it was closed before. The logs are kept, since a test's failure is reported after its stack has gone. */
    static boolean closed(Stack stack, String logs) {
        lastClosedLogs = logs;
        return OPEN.remove(stack);
    }

    static String logs() {
        return lastClosedLogs + OPEN.stream().map(Stack::logs).collect(Collectors.joining("\n", "\n", ""));
    }
}
