package dev.permeate.orchestrator.state;

import static dev.permeate.orchestrator.state.Translations.each;
import static dev.permeate.orchestrator.state.Translations.maybe;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.units.UnreadableStateException;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.orchestrator.admission.AdmissionState;
import dev.permeate.orchestrator.admission.AdmissionState.PendingWrite;
import dev.permeate.orchestrator.admission.PendingCommand;
import dev.permeate.orchestrator.automation.AutomationReadings;
import dev.permeate.orchestrator.command.CommandHistory;
import dev.permeate.orchestrator.command.CommandHistory.Failure;
import dev.permeate.orchestrator.command.GivenReply;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.plc.LinkStatus;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.run.ExpectedChange;
import dev.permeate.orchestrator.run.LastObservation;
import dev.permeate.orchestrator.run.LastObservation.TrailingMode;
import dev.permeate.orchestrator.run.RunState;
import dev.permeate.orchestrator.run.StepTimer;
import dev.permeate.orchestrator.run.WaterCount;
import dev.permeate.orchestrator.sequence.OwedRelease;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.sequence.SequenceState;
import dev.permeate.orchestrator.stop.Stop;
import dev.permeate.orchestrator.stop.StopPhase;
import dev.permeate.orchestrator.stop.StopTarget;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Translates between a {@link UnitState} and what is stored of it: an {@link Operation} with a {@link StoredMemory}. */
public final class StateCodec {
    private StateCodec() {}

    public static Operation encode(UnitState state, Instant now) {
        CommandHistory commands = state.commands();
        StoredMemory.Work work = new StoredMemory.Work(
                each(state.admission().commands(), StateCodec::stored),
                maybe(state.sequences().running(), StateCodec::stored),
                maybe(state.stop(), StateCodec::stored),
                maybe(commands.lastStop(), of -> new StoredMemory.LastStop(of.id(), of.wrote())),
                maybe(state.pulse(), StateCodec::stored),
                each(state.admission().writes(), StateCodec::stored),
                each(state.runs().expectedChanges(), StateCodec::stored),
                each(commands.otherReplies(), StateCodec::stored),
                commands.failure() == Failure.SINGLE_WRITE,
                state.reads(),
                state.sequences().unconfirmedWrite(),
                maybe(state.automation().target().goal(), AutomationCodec::stored),
                maybe(state.readings().progress(), AutomationCodec::stored),
                AutomationCodec.stored(state.automation().schedules()),
                AutomationCodec.stored(state.automation().permit()));
        StoredMemory memory = new StoredMemory(StoredMemory.FORMAT, work, stored(state.lastObservation()));
        return state.toOperation(now, Json.tree(memory));
    }

    /** @throws UnreadableStateException if the memory is damaged, or in a format that this release does not know */
    public static UnitState decode(Operation stored, Instant now) {
        JsonNode tree = stored.memory();
        if (tree == null || tree.path("format").asInt() != StoredMemory.FORMAT) {
            throw new UnreadableStateException("its memory is not in format " + StoredMemory.FORMAT);
        }
        try {
            UnitState state = decode(stored, Json.read(tree, StoredMemory.class), now);
            return BackupState.isMarked(stored) ? BackupState.withoutWork(state, now) : state;
        } catch (UnreadableMessageException e) {
            throw new UnreadableStateException("its memory cannot be read: " + e.getMessage());
        }
    }

    static UnitState decode(Operation stored, StoredMemory memory, Instant now) {
        StoredMemory.Work work = memory.memory();
        Failure failure = work.onlyWriteFailed() ? Failure.SINGLE_WRITE : Failure.COMMAND;
        List<ExpectedChange> expected = each(work.causes(), StateCodec::working);
        return new UnitState(
                stored.unit(),
                new AdmissionState(
                        each(work.candidates(), StateCodec::working), each(work.writes(), StateCodec::working)),
                maybe(work.stop(), of -> working(of, work.job())),
                new SequenceState(maybe(work.job(), StateCodec::working), work.unconfirmedWrite()),
                maybe(work.pulse(), StateCodec::working),
                new RunState(stored.mode(), stored.modeSince(), stored.run(), stored.externalChanges(), expected),
                new CommandHistory(
                        stored.commands(),
                        each(work.answers(), StateCodec::working),
                        stored.commandFailed() ? failure : Failure.NONE,
                        maybe(work.lastStop(), of -> new CommandHistory.LastStop(of.id(), of.wrote()))),
                stored.activity(),
                work.reads(),
                AutomationCodec.working(stored.automationOrNone(), work),
                working(memory.sighting()),
                AutomationReadings.due(maybe(work.progress(), AutomationCodec::working), LatestScan.NONE),
                LinkStatus.awaited(now),
                InputTimes.STEADY);
    }

    private static StoredMemory.AcceptedStop stored(Stop of) {
        String noRun = of.target() instanceof StopTarget.NoRun ? "" : null;
        return new StoredMemory.AcceptedStop(
                StoredMemory.Ref.of(of.command()),
                of.accepted(),
                of.ofFlush(),
                of.target() instanceof StopTarget.KnownRun run ? run.id() : noRun,
                of.targetSeen(),
                each(
                        of.attempts(),
                        one -> new StoredMemory.Attempt(one.fingerprint(), one.nextStep(), one.unanswered())),
                of.sequencesBegun(),
                of.phase() instanceof StopPhase.Confirming confirming ? confirming.deadline() : null,
                of.phase() instanceof StopPhase.AwaitsRead awaiting ? stored(awaiting.read()) : null,
                of.nextRead());
    }

    private static Stop working(StoredMemory.AcceptedStop of, StoredMemory.@Nullable Running running) {
        StopTarget target = of.run() == null
                ? new StopTarget.AwaitedRun()
                : of.run().isEmpty() ? new StopTarget.NoRun() : new StopTarget.KnownRun(of.run());
        return new Stop(
                of.order().working(),
                of.accepted(),
                of.ofFlush(),
                target,
                of.runSeen(),
                each(of.attempts(), one -> new Stop.Attempt(one.plan(), one.next(), one.unanswered())),
                of.jobs(),
                running != null && running.order().equals(of.order()) ? new StopPhase.Writing() : phaseOf(of),
                of.wake());
    }

    private static StopPhase phaseOf(StoredMemory.AcceptedStop stop) {
        Instant deadline = stop.confirmBy();
        if (stop.read() == null) {
            return deadline == null ? new StopPhase.Waiting() : new StopPhase.WatchingPump(deadline);
        }
        PendingRequest read = working(stop.read());
        return deadline == null ? new StopPhase.Choosing(read) : new StopPhase.ReadingPump(deadline, read);
    }

    private static StoredMemory.Undecided stored(PendingCommand of) {
        return new StoredMemory.Undecided(
                StoredMemory.Ref.of(of.command()),
                of.deadline(),
                stored(of.read()),
                of.displacedAnother(),
                of.sent(),
                of.waitsForLink() ? true : null,
                maybe(of.busy(), busy -> new StoredMemory.Busy(busy.since(), busy.retry())),
                of.until());
    }

    private static PendingCommand working(StoredMemory.Undecided of) {
        return new PendingCommand(
                of.order().working(),
                of.deadline(),
                working(of.read()),
                of.displaced(),
                Objects.requireNonNullElse(of.sent(), of.order().asked()),
                Boolean.TRUE.equals(of.waitForLink()),
                maybe(of.busy(), busy -> new PendingCommand.Busy(busy.since(), busy.retry())),
                of.until());
    }

    private static StoredMemory.Running stored(RunningSequence of) {
        StoredMemory.Ref order = StoredMemory.Ref.of(of.command());
        StoredMemory.Request ask = maybe(of.request(), StateCodec::stored);
        return new StoredMemory.Running(
                order, of.fingerprint(), of.attempt(), of.step(), of.stepBegan(), ask, of.due(), of.onScheduleAt());
    }

    private static RunningSequence working(StoredMemory.Running of) {
        PendingRequest request = maybe(of.ask(), StateCodec::working);
        return new RunningSequence(
                of.order().working(), of.plan(), of.attempt(), of.step(), of.began(), request, of.wake(), of.alive());
    }

    private static StoredMemory.Observed stored(LastObservation last) {
        return new StoredMemory.Observed(
                last.time(),
                last.beforeFlush(),
                maybe(
                        last.timer(),
                        of -> new StoredMemory.Timer(of.mode(), of.time(), of.left(), of.read(), of.pace())),
                maybe(last.trailing(), of -> new StoredMemory.Trailing(of.mode(), of.scanned(), of.until())),
                maybe(last.water(), StateCodec::stored));
    }

    private static LastObservation working(StoredMemory.Observed last) {
        return new LastObservation(
                last.time(),
                last.beforeFlush(),
                maybe(last.countdown(), of -> new StepTimer(of.mode(), of.time(), of.left(), of.read(), of.pace())),
                maybe(last.echo(), of -> new TrailingMode(of.mode(), of.scanned(), of.until())),
                maybe(last.water(), StateCodec::working));
    }

    private static StoredMemory.Water stored(WaterCount of) {
        return new StoredMemory.Water(of.since(), of.first(), of.time(), of.gallons(), of.largestRise(), of.fullFlow());
    }

    private static WaterCount working(StoredMemory.Water of) {
        return new WaterCount(of.since(), of.first(), of.time(), of.gallons(), of.largestRise(), of.fullFlow());
    }

    private static StoredMemory.Pulse stored(OwedRelease of) {
        return new StoredMemory.Pulse(StoredMemory.Ref.of(of.command()), of.release(), of.due(), of.releases());
    }

    private static OwedRelease working(StoredMemory.Pulse of) {
        return new OwedRelease(of.order().working(), of.release(), of.due(), of.releases());
    }

    private static StoredMemory.Write stored(PendingWrite of) {
        return new StoredMemory.Write(StoredMemory.Ref.of(of.command()), of.action(), stored(of.request()));
    }

    private static PendingWrite working(StoredMemory.Write of) {
        return new PendingWrite(of.order().working(), of.action(), working(of.ask()));
    }

    private static StoredMemory.Expected stored(ExpectedChange of) {
        return new StoredMemory.Expected(of.request(), StoredMemory.Ref.of(of.command()), of.modes(), of.until());
    }

    private static ExpectedChange working(StoredMemory.Expected of) {
        return new ExpectedChange(of.request(), of.order().working(), of.modes(), of.until());
    }

    private static StoredMemory.Reply stored(GivenReply of) {
        return new StoredMemory.Reply(
                of.id(), of.what(), of.time(), of.refusal(), of.reason(), of.command(), of.write());
    }

    private static GivenReply working(StoredMemory.Reply of) {
        return new GivenReply(of.id(), of.what(), of.time(), of.refusal(), of.reason(), of.command(), of.write());
    }

    private static StoredMemory.Request stored(PendingRequest of) {
        return new StoredMemory.Request(of.id(), of.sent());
    }

    private static PendingRequest working(StoredMemory.Request of) {
        return new PendingRequest(of.id(), of.time());
    }
}
