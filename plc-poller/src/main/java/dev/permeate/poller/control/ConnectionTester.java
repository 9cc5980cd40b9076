package dev.permeate.poller.control;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.poller.outbox.MessageSink;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Reads a PLC that need not be in the fleet yet, so that its address can be tried before it is saved. It never writes.
 * If a unit has the same host and port, the test takes its turn on that unit's connection.
 */
public final class ConnectionTester {
    /** A silent device holds up the others on its connection for this long at most. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(3);

    /** Loading a profile takes time, which the thread that passes on stops does not have. */
    private final ExecutorService loader =
            new ThreadPoolExecutor(0, 1, 10, TimeUnit.SECONDS, new ArrayBlockingQueue<>(8), task -> {
                Thread thread = new Thread(task, "connection-test");
                thread.setDaemon(true);
                return thread;
            });

    private final Endpoints endpoints;
    private final MessageSink sink;
    private final Clock clock;

    public ConnectionTester(Endpoints endpoints, MessageSink sink, Clock clock) {
        this.endpoints = endpoints;
        this.sink = sink;
        this.clock = clock;
    }

    public void test(PlcRequest request, PlcAction.TestRead test) {
        try {
            loader.execute(() -> begin(request, test));
        } catch (RejectedExecutionException e) {
            answer(request, RequestResult.notSent("too many tests are waiting"), new ReplyValues());
        }
    }

    private void begin(PlcRequest request, PlcAction.TestRead test) {
        try {
            new FleetText(FleetDocument.of(test.fleet()))
                    .load().units().values().stream().findFirst().ifPresent(unit -> read(request, unit));
        } catch (InvalidFileException e) {
            answer(
                    request,
                    RequestResult.unwritten(PlcReply.Outcome.INVALID, String.valueOf(e.getMessage())),
                    new ReplyValues());
        }
    }

    private void read(PlcRequest request, Unit unit) {
        Duration timeout = Collections.min(List.of(unit.timeout(), LONGEST_WAIT));
        Device device = endpoints.open(endpoints.protocols().addressOf(unit), timeout);
        DataValues values = new DataValues();
        List<Tag> tags = unit.profile().scanned();
        StepwiseRead read = device.driver().prepareRead(unit.profile(), tags).read(values, timeout);
        device.submit(RequestPriority.READ_ON_DEMAND, () -> {
            boolean late = clock.instant().isAfter(request.deadline());
            if (!late && read.step()) {
                return true;
            }
            device.close();
            ReplyValues found = new ReplyValues();
            tags.forEach(tag ->
                    Optional.ofNullable(values.get(tag.name())).ifPresent(value -> found.add(tag.name(), value)));
            answer(
                    request,
                    late
                            ? RequestResult.unwritten(PlcReply.Outcome.EXPIRED, "the test took too long")
                            : RequestResult.of(read.result()),
                    found);
            return false;
        });
    }

    private void answer(PlcRequest request, RequestResult result, ReplyValues values) {
        sink.send(values.reply(request.id(), request.unit(), result, false, clock));
    }
}
