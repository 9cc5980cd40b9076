package dev.permeate.orchestrator.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.orchestrator.model.Trace;
import dev.permeate.orchestrator.model.World;
import dev.permeate.orchestrator.stop.Stop;
import dev.permeate.orchestrator.stop.StopPhase;
import dev.permeate.orchestrator.stop.StopTarget;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever an earlier version stored opens whole and carries on. */
class StoredStateTest {
    @ParameterizedTest
    @MethodSource("dev.permeate.orchestrator.state.KeptStates#all")
    void aKeptStateIsStoredAgainAsItWas(Path file) throws IOException, UnreadableMessageException {
        ObjectNode kept = KeptStates.read(file);
        Operation stored = Json.read(kept, Operation.class);

        Operation again = StateCodec.encode(StateCodec.decode(stored, stored.time()), stored.time());

        // Release 0.1.0 did not store when an undecided command was sent. It is filled in from the command.
        for (JsonNode undecided : kept.at("/memory/memory/candidates")) {
            ((ObjectNode) undecided).putIfAbsent("sent", undecided.at("/order/asked"));
        }
        assertThat(Json.MAPPER.readTree(Json.write(again))).isEqualTo(kept);
    }

    @Test
    void theKeptStatesCoverEveryPhaseAndTargetOfAStop() throws IOException, UnreadableMessageException {
        List<Class<?>> found = new ArrayList<>();
        for (Path file : KeptStates.all()) {
            Stop stop = StateCodec.decode(Json.read(KeptStates.read(file), Operation.class), Instant.EPOCH)
                    .stop();
            if (stop != null) {
                found.addAll(List.of(stop.phase().getClass(), stop.target().getClass()));
            }
        }

        assertThat(found)
                .containsAll(Stream.of(StopPhase.class, StopTarget.class)
                        .flatMap(type -> Stream.of(type.getDeclaredClasses()))
                        .filter(Class::isRecord)
                        .toList());
    }

    /** Requests that were on their way are lost here, so a write that was asked for has an unknown outcome. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            stop-undecided          | 2 | DONE   | command=513 command=0 mode=8
            stop-undecided-plc-busy | 1 | DONE   | command=513 command=0 mode=8
            stop-waiting            | 2 | DONE   | command=513 command=0 mode=8
            stop-waiting-for-link   | 1 | DONE   | command=513 command=0 mode=8
            stop-reading            | 2 | DONE   | command=513 command=0 mode=8
            stop-in-pulse           | 2 | DONE   | command=0 mode=8
            stop-of-flush-in-pulse  | 2 | DONE   | command=0 mode=2
            stop-pulse-unanswered   | 2 | DONE   | command=0 mode=8
            stop-confirming         | 2 | DONE   | ''
            stop-reading-pump       | 2 | DONE   | ''
            stop-with-no-run        | 1 | DONE   | command=0
            stop-behind-start       | 2 | DONE   | mode=5 command=512 command=0 mode=8
            start-in-wait           | 2 | DONE   | command=256 command=0 mode=5
            start-in-pulse          | 2 | FAILED | command=0
            """)
    void aKeptCommandCarriesOn(String name, int versions, Progress outcome, String writes) throws IOException {
        List<Path> files = KeptStates.all().stream()
                .filter(file -> file.endsWith(name + ".json"))
                .toList();

        assertThat(files).hasSizeGreaterThanOrEqualTo(versions).allSatisfy(file -> {
            ObjectNode kept = KeptStates.read(file);
            World world = KeptStates.worldOf(kept).restartFrom(Json.write(kept)).pass(90);

            assertThat(String.join(" ", world.writes())).isEqualTo(writes);
            assertThat(world.operation().commands())
                    .last()
                    .extracting(CommandState::status)
                    .isEqualTo(outcome);
            assertThat(world.state().atRest()).isTrue();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", KeptStates.LATEST})
    void aKeptSingleWriteIsAnsweredAndNotSentAgain(String version) {
        ObjectNode kept = KeptStates.read(KeptStates.FOLDER.resolve(version).resolve("write-unanswered.json"));
        World world = KeptStates.worldOf(kept).restartFrom(Json.write(kept));

        CommandReply repeated = world.ask("w1", "write", new PlcAction.WriteRegister(300, 7));

        assertThat(repeated.write().outcome()).isEqualTo(PlcReply.Outcome.DONE);
        assertThat(world.answerTo("w2").write().outcome()).isEqualTo(PlcReply.Outcome.UNKNOWN);
        assertThat(world.writes()).isEmpty();
    }

    @Test
    void allOfAUnitsAutomationComesBackAsItWasStored() throws UnreadableMessageException {
        for (int seed = 0; seed < 40; seed++) {
            World world = World.of(World.UNATTENDED, 2);
            world.plc.others.put("tank_level", 40.0);
            for (Trace.Entry entry : Trace.unattended(seed).entries()) {
                entry.move().action.accept(world.pass(Math.min(5, entry.pause() / 1000.0)));
                UnitState state = world.state();

                UnitState back = StateCodec.decode(
                        Json.read(Json.write(StateCodec.encode(state, world.now)), Operation.class), world.now);

                assertThat(back.automation()).isEqualTo(state.automation());
                assertThat(back.readings().progress())
                        .isEqualTo(state.readings().progress());
                assertThat(back.admission()).isEqualTo(state.admission());
            }
        }
    }

    @Test
    void theStoredShapeIsThatOfItsFormat() throws IOException {
        List<String> shape = new ArrayList<>();
        describe("", StoredMemory.class, shape);

        assertThat(shape)
                .as("A new nullable field may be added to the file. Any other change needs a new format, a migration"
                        + " in StateCodec.decode, a file for that format, and a new folder of kept states.")
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(KeptStates.FOLDER.resolve("format-" + StoredMemory.FORMAT + ".txt")));
    }

    /** The types of {@code contracts} are held by their own tests. No working type of this service may be stored. */
    private static void describe(String path, Type type, List<String> shape) {
        if (type instanceof ParameterizedType list) {
            describe(path + "[]", list.getActualTypeArguments()[0], shape);
        } else if (type instanceof Class<?> record
                && List.of(StoredMemory.class, StoredAutomation.class).contains(record.getNestHost())) {
            for (RecordComponent field : record.getRecordComponents()) {
                String nullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class) ? "?" : "";
                describe(path + "/" + field.getName() + nullable, field.getGenericType(), shape);
            }
        } else {
            assertThat(type.getTypeName()).as(path).doesNotStartWith("dev.permeate.orchestrator");
            shape.add(path + " " + ((Class<?>) type).getSimpleName());
        }
    }
}
