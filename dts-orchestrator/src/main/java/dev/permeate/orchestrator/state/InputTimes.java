package dev.permeate.orchestrator.state;

import static dev.permeate.bus.clock.Skew.isInTheFuture;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.orchestrator.admission.PendingCommand;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.stop.Stop;
import dev.permeate.orchestrator.stop.StopPhase;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts the times of inputs on our own clock. An input may have been dated before the clock was set, or by a host whose
 * clock is wrong. Taken as it stands, a time in the future would outdate every true one that follows.
 *
 * @param step the latest step of our clock
 * @param until how long inputs from before that step are expected
 */
public record InputTimes(Duration step, Instant until) {
    static final InputTimes STEADY = new InputTimes(Duration.ZERO, Instant.EPOCH);

    private static final Duration IN_FLIGHT = Duration.ofSeconds(5);

    static InputTimes after(Duration step, Instant now) {
        return new InputTimes(step, now.plus(IN_FLIGHT));
    }

    /** A scan from the future counts as made now. If several come at once, each is put a millisecond after the last. */
    public Instant ofScan(Instant stamp, Instant lastSeen, Instant now) {
        Instant time = acrossStep(stamp, now);
        if (!isInTheFuture(time, now)) {
            return time;
        }
        return lastSeen.isBefore(now) || isInTheFuture(lastSeen, now) ? now : lastSeen.plusMillis(1);
    }

    private Instant acrossStep(Instant stamp, Instant now) {
        return isInTheFuture(stamp, now) && now.isBefore(until) ? stamp.plus(step) : stamp;
    }

    /**
     * A reply from the future counts as made now. One to a stop also counts as no older than its request, so that a
     * poller whose clock is behind holds no stop back. Any other command has to wait until the clocks agree.
     */
    public PlcReply correct(PlcReply reply, UnitState state, Instant now) {
        Instant earliest = whenStopAsked(state, reply);
        Instant time = between(reply.time(), earliest, now);
        Instant written = reply.written() == null ? null : between(reply.written(), earliest, now);
        if (time.equals(reply.time()) && Objects.equals(written, reply.written())) {
            return reply;
        }
        return new PlcReply(
                reply.v(),
                reply.id(),
                reply.unit(),
                time,
                reply.outcome(),
                reply.reason(),
                reply.values(),
                reply.bad(),
                reply.registers(),
                written,
                reply.released(),
                reply.busy());
    }

    private Instant between(Instant stamp, @Nullable Instant earliest, Instant now) {
        Instant time = acrossStep(stamp, now);
        if (isInTheFuture(time, now)) {
            return now;
        }
        return earliest != null && isInTheFuture(earliest, time) ? earliest : time;
    }

    /** When a stop made the request that this answers; null if it is no stop's. */
    private static @Nullable Instant whenStopAsked(UnitState state, PlcReply reply) {
        Stop stop = state.stop();
        RunningSequence running = state.sequences().running();
        Stream<PendingRequest> undecided = state.admission().commands().stream()
                .filter(pending -> pending.command().is(Command.STOP))
                .map(PendingCommand::read);
        Stream<PendingRequest> accepted = Stream.of(
                stop != null && stop.phase() instanceof StopPhase.AwaitsRead awaiting ? awaiting.read() : null,
                running != null && running.command().is(Command.STOP) ? running.request() : null);
        return Stream.concat(undecided, accepted)
                .filter(request -> request != null && request.answeredBy(reply))
                .map(PendingRequest::sent)
                .findFirst()
                .orElse(null);
    }

    /**
     * The age of a command from the future is unknown. A stop is taken all the same, and counts as old as a stop may be,
     * so that it is never mistaken for a stop of the flush. Nor does a stop expire because it was on its way while the
     * clock was set forward. Any other command expires in both cases.
     */
    public Command correct(Command command, Instant now) {
        boolean stop = command.name().equals(Command.STOP);
        Duration patience = Command.patience(command.name());
        if (isInTheFuture(command.time(), now)) {
            return dated(command, now.minus(patience), stop ? now.plus(patience) : now.minusMillis(1));
        }
        boolean overtaken = now.isAfter(command.deadline())
                && now.isBefore(until)
                && !isInTheFuture(command.time().plus(step), now);
        return stop && overtaken
                ? dated(command, command.time().plus(step), command.deadline().plus(step))
                : command;
    }

    private static Command dated(Command of, Instant time, Instant deadline) {
        return new Command(
                of.v(),
                of.id(),
                of.unit(),
                time,
                deadline,
                of.user(),
                of.name(),
                of.write(),
                of.waitForLink(),
                of.until(),
                of.change());
    }
}
