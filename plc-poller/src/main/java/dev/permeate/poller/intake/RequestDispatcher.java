package dev.permeate.poller.intake;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.control.ConnectionTester;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.outbox.MessageSink;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;

/** Decides what becomes of each request that has been read: carried out, answered as a repeat, or left to others. */
public final class RequestDispatcher {
    private final AssignedUnits assignedUnits;
    private final RequestMemory memory;
    private final RequestExecutor executor;
    private final ConnectionTester tester;
    private final MessageSink sink;

    public RequestDispatcher(
            AssignedUnits assignedUnits,
            RequestMemory memory,
            RequestExecutor executor,
            ConnectionTester tester,
            MessageSink sink) {
        this.tester = tester;
        this.assignedUnits = assignedUnits;
        this.memory = memory;
        this.executor = executor;
        this.sink = sink;
    }

    /** A write must be recorded as consumed before it comes here. */
    void handle(PlcRequest request) {
        if (request.action() instanceof PlcAction.TestRead test) {
            if (test.site().equals(assignedUnits.site())) {
                tester.test(request, test);
            }
        } else if (!RequestMemory.isOnceOnly(request)) {
            executor.accept(request);
        } else if (!assignedUnits.scans(request.unit())) {
            // The unit may move to this site while the request is still alive.
            memory.learn(request);
        } else if (memory.claim(request)) {
            executor.accept(request);
        } else {
            memory.answerToRepeat(request).ifPresent(sink::send);
        }
    }

    /** Takes note of a request that was consumed before this poller gained its partition. */
    void recall(PlcRequest request) {
        if (RequestMemory.isOnceOnly(request)) {
            memory.learn(request);
        }
        executor.recall(request);
    }

    void mayHaveMissedUntil(Instant time) {
        memory.mayHaveMissedUntil(time);
    }

    boolean writing() {
        return executor.writing();
    }

    /** Stops writing to the units of these partitions, and releases their pulses. */
    void giveUp(Set<Integer> partitions, Duration patience) {
        executor.giveUp(assignedUnits.withdraw(partitions), "the poller lost the unit", patience);
    }
}
