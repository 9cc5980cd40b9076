package dev.permeate.poller.modbus;

import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.register.ReadBlock;
import dev.permeate.poller.modbus.Answer.Cause;
import dev.permeate.poller.modbus.Answer.Failed;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One unit's use of its endpoint. Only a submitted {@link Job} may call the methods that wait for a reply. */
public final class Device implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Device.class);
    private static final int LATENCY_MARGIN = 4;

    private final Endpoint endpoint;
    private final Executor loop;
    private final Connection connection;
    private final Address address;
    private final Duration timeout;
    private final LinkCounters counters;
    private volatile boolean holdingPulse;
    private volatile boolean down;

    Device(Endpoint endpoint, Executor loop, Address address, Duration timeout, LinkCounters counters) {
        this.endpoint = endpoint;
        this.loop = loop;
        this.connection = endpoint.connection();
        this.address = address;
        this.timeout = timeout;
        this.counters = counters;
    }

    public Address address() {
        return address;
    }

    public LinkCounters counters() {
        return counters;
    }

    public Duration timeout() {
        return timeout;
    }

    /** A wait of at least {@code floor} that suits how fast this unit usually answers, and is within its timeout. */
    public Duration shortTimeout(Duration floor) {
        Duration usual = counters.latency().multipliedBy(LATENCY_MARGIN);
        return Collections.min(List.of(timeout, Collections.max(List.of(floor, usual))));
    }

    public void submit(Job.Lane lane, Job job) {
        endpoint.submit(lane, job);
    }

    /** Makes the reads in the scans' lane, one in each turn, so that writes can go in between. */
    public void scan(Reads reads) {
        Runnable turn = () -> readNext(reads);
        endpoint.enqueue(Job.Lane.SCAN, () -> loop.execute(turn));
    }

    private void readNext(Reads reads) {
        try {
            ReadBlock block = reads.next();
            if (block != null) {
                ask(block, reads);
                return;
            }
        } catch (RuntimeException e) {
            LOG.error("A scan failed", e);
            connection.close();
        }
        endpoint.finishWith(() -> false);
    }

    private void ask(ReadBlock block, Reads reads) {
        long began = System.nanoTime();
        Query query = Query.read(block.table(), block.address(), block.count());
        connection.exchange(address.unitId(), query, timeout, answer -> {
            if (needsNewConnection(answer)) {
                endpoint.finishOnThread(() -> reads.answered(reconnectAndRead(query, timeout)));
            } else {
                counters.count(answer, began);
                endpoint.finishWith(() -> reads.answered(answer));
            }
        });
    }

    public Answer read(Table table, int start, int count, Duration patience) {
        long began = System.nanoTime();
        Query query = Query.read(table, start, count);
        Answer answer = connection.exchange(address.unitId(), query, patience);
        if (needsNewConnection(answer)) {
            return reconnectAndRead(query, patience);
        }
        counters.count(answer, began);
        return answer;
    }

    /** Many devices close a connection that has been idle. A read, unlike a write, can safely be asked again. */
    private static boolean needsNewConnection(Answer answer) {
        return answer instanceof Failed failed
                && (failed.cause() == Cause.UNREACHABLE || failed.cause() == Cause.DROPPED);
    }

    private Answer reconnectAndRead(Query query, Duration patience) {
        long began = System.nanoTime();
        Answer answer = connect(patience);
        if (answer == null) {
            began = System.nanoTime();
            answer = connection.exchange(address.unitId(), query, patience);
        }
        counters.count(answer, began);
        return answer;
    }

    /** Makes sure of a connection that the peer has not closed meanwhile. Returns null once there is one. */
    public @Nullable Failed prepareToWrite() {
        long began = System.nanoTime();
        connection.closeUnlessQuiet();
        Failed failed = connection.isOpen() ? null : connect(timeout);
        if (failed != null) {
            counters.count(failed, began);
        }
        return failed;
    }

    /** Goes to the socket at once and only once: it neither connects nor retries. */
    public Answer write(Table table, int start, List<Integer> words) {
        long began = System.nanoTime();
        Answer answer = connection.exchange(address.unitId(), Query.write(table, start, words), timeout);
        if (answer instanceof Answer.Refused refused && refused.leavesDoubt()) {
            connection.close();
        }
        counters.count(answer, began);
        return answer;
    }

    private @Nullable Failed connect(Duration patience) {
        Failed failed = connection.connect(patience);
        if (failed == null && connection.timesOpened() > 1) {
            counters.reconnected();
        }
        return failed;
    }

    public void markHoldingPulse(boolean holding) {
        holdingPulse = holding;
    }

    public void markDown(boolean isDown) {
        down = isDown;
    }

    /** Who else uses this connection, and so waits whenever this unit is silent. */
    public Neighbours neighbours() {
        List<Device> others = endpoint.devices().stream()
                .filter(other -> !other.address.equals(address))
                .toList();
        return new Neighbours(
                others.size(),
                (int) others.stream().filter(other -> other.down).count(),
                others.stream().anyMatch(other -> other.holdingPulse));
    }

    public record Neighbours(int count, int down, boolean holdingPulse) {}

    @Override
    public void close() {
        endpoint.detach(this);
    }
}
