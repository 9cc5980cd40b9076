package dev.permeate.poller.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.Rig;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.Write;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PulseTest extends ControlScenario {
    PulseTest() {
        super(OFTEN);
    }

    private PlcRequest pulse(long value, long holdMillis) {
        return submit(new PlcAction.Pulse("command", value, 0L, holdMillis, null));
    }

    private PlcRequest holding(long value) {
        PlcRequest pulse = pulse(value, LONG_HOLD);
        rig.first(Event.class, event -> event.id().endsWith(pulse.id() + "/pulse"));
        return pulse;
    }

    private PlcReply release(String pulse) {
        return rig.reply(submit(new PlcAction.Release(pulse, "command", 0L)));
    }

    private List<Path> notes() {
        try (Stream<Path> files = Files.list(noteFolder)) {
            return files.filter(file -> file.toString().endsWith(".json")).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aPulseIsNotedFirstHeldReleasedAndThenAnswered() {
        List<Integer> notesAtEachWrite = new CopyOnWriteArrayList<>();
        plc.onWrite(write -> notesAtEachWrite.add(notes().size()));

        PlcReply reply = rig.reply(submit(new PlcAction.Pulse("command", 256L, 0L, 300, "mode == 0")));

        assertThat(reply.outcome()).isEqualTo(Outcome.DONE);
        assertThat(reply.released()).isTrue();
        assertThat(reply.values()).containsEntry("mode", 0L);
        assertThat(Rig.written(plc)).containsExactly(256, 0);
        assertThat(Duration.between(
                        plc.writes().get(0).at(), plc.writes().get(1).at()))
                .isGreaterThanOrEqualTo(Duration.ofMillis(299));
        assertThat(notesAtEachWrite).containsExactly(1, 1);
        assertThat(notes()).isEmpty();
        assertThat(rig.journal(2)).containsExactly("pulse done", "release done");
    }

    @Test
    void aPulseWhoseGuardFailsLeavesNothingToRelease() {
        PlcReply reply = rig.reply(submit(new PlcAction.Pulse("command", 256L, 0L, 10, "mode == 34")));

        assertThat(reply.outcome()).isEqualTo(Outcome.GUARD_FAILED);
        assertThat(reply.released()).isTrue();
        assertThat(plc.writes()).isEmpty();
        assertThat(notes()).isEmpty();
    }

    @Test
    void aPulseThatCannotBeNotedIsNotSent() throws IOException {
        Files.move(noteFolder, folder.resolve("gone"));

        assertThat(rig.reply(pulse(256, 10)).reason()).contains("could not be noted");
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void scansGoOnDuringTheHoldAndAReleaseCutsItShort() {
        PlcRequest pulse = holding(256);
        rig.letScansPass("a", 3);

        assertThat(release(pulse.id()).released()).isTrue();

        assertThat(rig.released(pulse).reason()).contains("cut short");
        assertThat(Rig.written(plc)).containsExactly(256, 0);
    }

    @Test
    void aFirstWriteOfUnknownOutcomeIsReleasedAndNeverRepeated() {
        plc.inject(LinkFault.dropAfterApplying().writing(Rig.COMMAND, 256));

        PlcReply reply = rig.released(pulse(256, 50));

        assertThat(reply.outcome()).isEqualTo(Outcome.UNKNOWN);
        assertThat(Rig.written(plc)).containsExactly(256, 0);
    }

    @Test
    void aReleaseIsRepeatedUntilItIsConfirmed() {
        plc.inject(LinkFault.dropBeforeApplying().writing(Rig.COMMAND, 0).once());
        plc.inject(LinkFault.dropAfterApplying().writing(Rig.COMMAND, 0).once());

        rig.released(pulse(256, 10));

        assertThat(plc.writes()).extracting(Write::applied).containsExactly(true, false, true, true);
        assertThat(rig.all(PlcReply.class)).extracting(PlcReply::released).containsExactly(false, true);
        assertThat(rig.all(Event.class)).extracting(Event::id).doesNotHaveDuplicates();
    }

    @Test
    void aReleaseOutlastsTheLinkTheLeaseTheDeadlineAndTheUnitsPlaceInTheFleet() {
        PlcRequest pulse = holding(256);
        plc.refuseConnections();
        rig.holdsUnits = false;
        rig.clock.move(Duration.ofDays(1));
        rig.scan(List.of());

        assertThat(release(pulse.id()).released()).isFalse();
        assertThat(executor.problems()).singleElement().asString().contains("not released");
        plc.acceptConnections();

        rig.released(pulse);
        assertThat(Rig.written(plc)).containsExactly(256, 0);
    }

    static Stream<LinkFault> failedReads() {
        return Stream.of(LinkFault.refuse(0x02), LinkFault.refuse(0x06), LinkFault.silence());
    }

    @ParameterizedTest
    @MethodSource("failedReads")
    void aRegisterThatCannotBeReadIsReleasedAllTheSame(LinkFault fault) {
        rig.holdsUnits = false;
        plc.inject(fault.onReads().at(Area.HOLDING, Rig.COMMAND));

        assertThat(release("left-by-another").released()).isTrue();
        assertThat(Rig.written(plc)).containsExactly(0);
    }

    @Test
    void shutdownReleasesAndDoesNotPassTheShortPressOffAsAWholeOne() throws InterruptedException {
        PlcRequest pulse = holding(256);

        executor.shutDown(Rig.PATIENT);

        assertThat(Rig.written(plc)).containsExactly(256, 0);
        assertThat(rig.released(pulse).outcome()).isEqualTo(Outcome.UNKNOWN);
    }

    @Test
    void whatAnotherPollerLeftIsReleasedOnce() {
        plc.set(Area.HOLDING, Rig.COMMAND, 513);

        assertThat(release("left-by-another").released()).isTrue();
        assertThat(release("left-by-another").released()).isTrue();

        assertThat(Rig.written(plc)).containsExactly(0);
    }

    @Test
    void aLateReleaseLeavesANewerPulseAndALaterValueAlone() {
        PlcRequest old = pulse(256, 10);
        rig.released(old);
        plc.set(Area.HOLDING, Rig.COMMAND, 77);
        assertThat(release(old.id()).released()).isTrue();

        holding(513);
        assertThat(release("left-by-another").released()).isTrue();

        assertThat(Rig.written(plc)).containsExactly(256, 0, 513);
    }

    @Test
    void aPulseThatArrivesAfterItsReleaseNeverBegins() {
        PlcRequest pulse = rig.request("a", new PlcAction.Pulse("command", 256L, 0L, 10, null));
        release(pulse.id());

        executor.accept(pulse);

        assertThat(rig.reply(pulse).outcome()).isEqualTo(Outcome.NOT_SENT);
        assertThat(Rig.written(plc)).containsExactly(0);
    }

    @Test
    void aPulseThatIsCalledOffDuringItsGuardNeverBegins() {
        PlcRequest pulse = rig.request("a", new PlcAction.Pulse("command", 256L, 0L, 10, "command == 0"));
        PlcRequest release = rig.request("a", new PlcAction.Release(pulse.id(), "command", 0L));
        plc.inject(LinkFault.delay(Duration.ofMillis(1))
                .at(Area.HOLDING, Rig.COMMAND)
                .when(read -> executor.accept(release))
                .once());

        executor.accept(pulse);

        assertThat(rig.released(release).outcome()).isEqualTo(Outcome.DONE);
        assertThat(rig.reply(pulse).outcome()).isEqualTo(Outcome.NOT_SENT);
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void aHeldRegisterTakesNoOtherWrite() {
        holding(256);

        assertThat(rig.reply(pulse(513, 10)).outcome()).isEqualTo(Outcome.NOT_SENT);
        assertThat(rig.reply(submit(new PlcAction.WriteRegister(Rig.COMMAND, 1)))
                        .outcome())
                .isEqualTo(Outcome.NOT_SENT);
        assertThat(Rig.written(plc)).containsExactly(256);
    }

    @Test
    void aRestartedPollerReleasesFromItsNoteAlone() throws Exception {
        PlcRequest pulse = holding(256);
        try (Rig restarted = new Rig()) {
            restartFromCopy(restarted);

            assertThat(restarted.reply(pulse).released()).isTrue();
            assertThat(restarted.reply(pulse).outcome()).isEqualTo(Outcome.UNKNOWN);
            assertThat(Rig.written(plc)).containsExactly(256, 0);
        }
    }

    @Test
    void aRestartedPollerLetsItsSuccessorsPulseEndByItself() throws Exception {
        PlcRequest pulse = holding(256);
        plc.set(Area.HOLDING, Rig.COMMAND, 513);
        AtomicInteger looks = new AtomicInteger();
        plc.inject(LinkFault.delay(Duration.ofMillis(1))
                .at(Area.HOLDING, Rig.COMMAND)
                .when(request -> {
                    if (looks.incrementAndGet() == 2) {
                        plc.set(Area.HOLDING, Rig.COMMAND, 0);
                    }
                    return true;
                }));
        try (Rig restarted = new Rig()) {
            restartFromCopy(restarted);

            assertThat(restarted.reply(pulse).released()).isTrue();
            assertThat(looks).as("two reads, then the write").hasValue(3);
            assertThat(Rig.written(plc)).containsExactly(256, 0);
        }
    }

    @Test
    void aNoteIsWrittenInTheFirstFormat() throws IOException {
        PlcRequest pulse = submit(new PlcAction.Pulse("lamp", true, false, LONG_HOLD, null));
        rig.journal(1);

        assertThat(Files.readString(notes().get(0))).isEqualToIgnoringWhitespace("""
                {"v":1,"id":"%s","unit":"a","address":{"host":"127.0.0.1","port":%d,"unit_id":1},"timeout_millis":30000,
                 "user":"skipper","command_id":"command-1","tag":"lamp","release_value":false,
                 "release":{"table":"holding","address":112,"bit":3,"words":[0]},
                 "held":{"value":true,"setting":{"table":"holding","address":112,"bit":3,"words":[1]}}}
                """.formatted(pulse.id(), plc.port()));
    }

    @Test
    void aNoteWhoseDriversPartIsIncompleteIsReportedAndKept() throws IOException {
        Path note = Files.createDirectory(folder.resolve("old")).resolve("note.json");
        Files.writeString(note, """
                {"v":1,"id":"p","unit":"a","address":{"host":"127.0.0.1","port":%d,"unit_id":1},"timeout_millis":30000,
                 "user":"skipper","tag":"command","release_value":0,"release":{"table":"holding","address":300}}
                """.formatted(plc.port()));

        assertThat(rig.executor(note.getParent()).problems())
                .singleElement()
                .asString()
                .contains("'words' is missing");
        assertThat(note).exists();
    }

    @Test
    void aNoteOfTheFirstFormatIsReleasedAndAnUnreadableOneIsReported() throws IOException {
        Path old = Files.createDirectory(folder.resolve("old"));
        Files.writeString(old.resolve("damaged.json"), "{\"v\":1,");
        Path note = old.resolve(UUID.nameUUIDFromBytes("a/p".getBytes(StandardCharsets.UTF_8)) + ".json");
        Files.writeString(note, """
                {"v":1,"id":"p","unit":"a","address":{"host":"127.0.0.1","port":%d,"unit_id":1},"timeout_millis":30000,
                 "user":"skipper","tag":"command","release_value":0,"release":{"table":"holding","address":300,"words":[0]},
                 "held":{"value":256,"setting":{"table":"holding","address":300,"words":[256]}}}
                """.formatted(plc.port()));
        plc.set(Area.HOLDING, Rig.COMMAND, 256);

        RequestExecutor restarted = rig.executor(old);

        Rig.until(() -> restarted.openPulses() == 0);
        assertThat(Rig.written(plc)).containsExactly(0);
        assertThat(restarted.problems()).singleElement().asString().contains("damaged.json");
        assertThat(note).doesNotExist();
    }
}
