package dev.permeate.orchestrator.state;

import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stored shape of {@link Operation#memory}. The names here are its JSON keys, so none may change, whatever the
 * working types are called. {@link StateCodec} shows which working type each record stands for, and that type says what
 * the fields mean.
 *
 * <p>A new field must be nullable. Any other change needs a new {@code format}, and a migration from each older one in
 * {@link StateCodec#decode}.
 */
public record StoredMemory(int format, Work memory, Observed sighting) {
    static final int FORMAT = 1;

    record Work(
            List<Undecided> candidates,
            @Nullable Running job,
            @Nullable AcceptedStop stop,
            @Nullable LastStop lastStop,
            @Nullable Pulse pulse,
            List<Write> writes,
            List<Expected> causes,
            List<Reply> answers,
            boolean onlyWriteFailed,
            long reads,
            @Nullable Instant unconfirmedWrite,
            StoredAutomation.@Nullable Goal goal,
            StoredAutomation.@Nullable Progress progress,
            @Nullable List<StoredAutomation.Entry> schedules,
            @Nullable List<StoredAutomation.Alarm> alarms) {}

    record Ref(
            String id,
            String name,
            String user,
            Instant asked,
            @Nullable String cause,
            @Nullable String why) {
        static Ref of(CommandRef command) {
            String why = command.cause() == null ? null : command.cause().reason();
            return new Ref(command.id(), command.name(), command.user(), command.sent(), command.causeCode(), why);
        }

        CommandRef working() {
            return new CommandRef(
                    id,
                    name,
                    user,
                    asked,
                    cause == null ? null : new Cause(cause, Objects.requireNonNullElse(why, "")));
        }
    }

    record Request(String id, Instant time) {}

    /** Release 0.1.0 stored the first four fields only. */
    record Undecided(
            Ref order,
            Instant deadline,
            Request read,
            boolean displaced,
            @Nullable Instant sent,
            @Nullable Boolean waitForLink,
            @Nullable Busy busy,
            @Nullable RunTarget until) {}

    record Busy(Instant since, @Nullable Instant retry) {}

    record Running(
            Ref order,
            String plan,
            int attempt,
            int step,
            @Nullable Instant began,
            @Nullable Request ask,
            Instant wake,
            Instant alive) {}

    /** @param run absent while a run is awaited, and empty once none will come */
    record AcceptedStop(
            Ref order,
            Instant accepted,
            boolean ofFlush,
            @Nullable String run,
            Instant runSeen,
            List<Attempt> attempts,
            int jobs,
            @Nullable Instant confirmBy,
            @Nullable Request read,
            Instant wake) {}

    record Attempt(String plan, int next, @Nullable String unanswered) {}

    record LastStop(String id, Instant wrote) {}

    record Pulse(Ref order, PlcAction.Release release, Instant due, int releases) {}

    record Write(Ref order, PlcAction action, Request ask) {}

    record Expected(String request, Ref order, List<Integer> modes, Instant until) {}

    record Reply(
            String id,
            String what,
            Instant time,
            @Nullable Refusal refusal,
            @Nullable String reason,
            @Nullable String command,
            @Nullable PlcReply write) {}

    record Observed(
            Instant time,
            Instant beforeFlush,
            @Nullable Timer countdown,
            @Nullable Trailing echo,
            @Nullable Water water) {}

    record Timer(int mode, Instant time, long left, boolean read, double pace) {}

    record Trailing(int mode, boolean scanned, Instant until) {}

    record Water(Instant since, double first, Instant time, double gallons, double largestRise, double fullFlow) {}
}
