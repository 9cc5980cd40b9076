package dev.permeate.poller.control;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Guards;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.endpoint.Device;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A write, or the first write of a pulse: read the guard, make the last check, send, read back. The caller does all of it
 * in one turn at the connection, so that nothing comes in between.
 */
final class GuardedWrite {
    /** The guard's other requests, a reconnection or a pause of this process can make its first value too old to trust. */
    private static final Duration GUARD_LIFE = Duration.ofSeconds(1);

    /** A write that got no reply has cost one timeout already, so its read-back does not wait for a whole second one. */
    private static final Duration READ_BACK_AFTER_SILENCE = Duration.ofSeconds(1);

    final AcceptedRequest accepted;
    final EncodedValue value;

    /** What the guard and the read-back found. */
    final ReplyValues found = new ReplyValues();

    private final @Nullable String tag;
    private final @Nullable Expression guard;
    private @Nullable RequestResult obstacle;

    /**
     * @param tag null for a raw register
     * @throws IllegalArgumentException if the guard is no expression over the unit's tags
     */
    GuardedWrite(AcceptedRequest accepted, EncodedValue value, @Nullable String tag, @Nullable String guard) {
        this.accepted = accepted;
        this.value = value;
        this.tag = tag;
        this.guard = guard == null ? null : Guards.compile(accepted.unit().profile(), guard);
    }

    /** @param veto asked as part of the last check; gives the caller's own reason not to send, or null */
    RequestResult send(Supplier<@Nullable RequestResult> veto) {
        obstacle = accepted.obstacleToWriting();
        if (obstacle == null && guard != null) {
            obstacle = check(guard);
        }
        if (obstacle != null) {
            return obstacle;
        }
        WriteResult written = accepted.device().driver().write(value, () -> passesLastCheck(veto));
        RequestResult result = obstacle != null ? obstacle : RequestResult.of(written);
        if (result.written() != null) {
            accepted.scanner().scanSoon();
        }
        return result;
    }

    private boolean passesLastCheck(Supplier<@Nullable RequestResult> veto) {
        obstacle = veto.get();
        if (obstacle == null) {
            obstacle = accepted.obstacleToWriting();
        }
        if (obstacle == null && found.anyOlderThan(GUARD_LIFE)) {
            obstacle = RequestResult.notSent("the guard was no longer fresh when the write could be sent");
        }
        return obstacle == null;
    }

    private @Nullable RequestResult check(Expression condition) {
        ReadResult read = read(condition.names(), accepted.device().timeout());
        Set<String> unread = found.bad().keySet();
        if (!unread.isEmpty()) {
            String why = read.error() != null ? read.error() : unread + " had no value";
            return RequestResult.of(new WriteResult.NotSent("the guard could not be read: " + why, read.busy()));
        }
        Map<String, Object> values = found.good();
        return Objects.equals(
                        condition.evaluate(Scope.of(values, accepted.unit().parameters())), true)
                ? null
                : RequestResult.unwritten(
                        Outcome.GUARD_FAILED, "the guard " + condition.source() + " was false for " + values);
    }

    /** Returns what the PLC holds after a write that went out; null if none did, or if it cannot be read. */
    @Nullable
    Object readBack(RequestResult result) {
        if (result.written() == null) {
            return null;
        }
        Device device = accepted.device();
        Duration timeout =
                result.outcome() == Outcome.UNKNOWN ? device.shortTimeout(READ_BACK_AFTER_SILENCE) : device.timeout();
        if (tag != null) {
            read(List.of(tag), timeout);
            return found.good().get(tag);
        }
        found.beginRead(accepted.clock());
        PlcReply.Registers register = accepted.registers()
                .readBack((PlcAction.WriteRegister) accepted.request().action(), timeout);
        found.add(register);
        return register.words().isEmpty() ? null : Long.valueOf(register.words().get(0));
    }

    private ReadResult read(Collection<String> names, Duration timeout) {
        found.beginRead(accepted.clock());
        StepwiseRead read = new NamedTagRead(accepted, names, timeout, found);
        boolean more = true;
        while (more) {
            more = read.step();
        }
        return read.result();
    }
}
