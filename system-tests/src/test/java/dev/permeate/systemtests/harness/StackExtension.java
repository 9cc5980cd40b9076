package dev.permeate.systemtests.harness;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.opentest4j.TestAbortedException;

/**
 * Applies to every test by itself. It makes classes take turns in two lanes, adds the logs to a failure, tidies the shared stack
 * after each class, and closes it at the end.
 */
public final class StackExtension implements BeforeAllCallback, AfterAllCallback, TestExecutionExceptionHandler {
    /** JUnit begins all the classes at once, and each then waits for its turn in one of these. */
    private static final Semaphore MAIN_LANE = new Semaphore(1, true);

    private static final Semaphore OWN_STACK_LANE = new Semaphore(1, true);

    @Override
    public void beforeAll(ExtensionContext context) throws InterruptedException {
        context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).computeIfAbsent(Stacks.class, key ->
                (AutoCloseable) Stacks::closeAll);
        if (isTopLevel(context)) {
            ForkJoinPool.managedBlock(new Turn(laneOf(context)));
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (isTopLevel(context)) {
            try {
                if (laneOf(context) == MAIN_LANE) {
                    Stacks.resetShared();
                }
            } finally {
                laneOf(context).release();
            }
        }
    }

    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable failure) throws Throwable {
        if (!(failure instanceof TestAbortedException) && !Stacks.logs().isBlank()) {
            failure.addSuppressed(new Logs(Stacks.logs()));
        }
        throw failure;
    }

    private static Semaphore laneOf(ExtensionContext context) {
        return context.getRequiredTestClass().isAnnotationPresent(OwnStack.class) ? OWN_STACK_LANE : MAIN_LANE;
    }

    private static boolean isTopLevel(ExtensionContext context) {
        return context.getEnclosingTestClasses().isEmpty();
    }

    /** Tells the pool of the wait, so that waiting classes do not use up the threads of the running one. */
    private record Turn(Semaphore lane) implements ForkJoinPool.ManagedBlocker {
        @Override
        public boolean block() throws InterruptedException {
            lane.acquire();
            return true;
        }

        @Override
        public boolean isReleasable() {
            return false;
        }
    }

    private static final class Logs extends Exception {
        Logs(String tails) {
            super(tails, null, false, false);
        }
    }
}
