package dev.permeate.contracts.message;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the example records of docs/topics.md true to the messages. */
class TopicsPageTest {
    private static final Path PAGE = Path.of("../docs/topics.md");
    private static final Pattern EXAMPLE = Pattern.compile("```json\\R(.*?)```", Pattern.DOTALL);
    /** The services ignore unknown fields, which would let a misspelt example through. */
    private static final ObjectReader STRICT = Json.MAPPER.reader(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    static Stream<Named<Topic<?>>> topics() {
        return Topic.ALL.stream().map(topic -> Named.of(topic.name(), topic));
    }

    @ParameterizedTest
    @MethodSource("topics")
    void everyTopicHasExamplesThatReadAsItsMessageWithNoUnknownField(Topic<?> topic) throws Exception {
        List<String> examples = examplesOf(topic);

        assertThat(examples).as("examples under the heading of " + topic.name()).isNotEmpty();
        for (String example : examples) {
            Message message = topic.read(example.getBytes(StandardCharsets.UTF_8));

            assertThat(STRICT.readValue(example, topic.type())).isEqualTo(message);
            if (message instanceof Event event) {
                Class<? extends EventDetails> type = detailsOf(event.kind());
                assertThat(STRICT.treeToValue(event.details(), type)).isEqualTo(event.detailsAs(type));
            }
        }
    }

    private static List<String> examplesOf(Topic<?> topic) throws IOException {
        return Pattern.compile("(?m)^#+ ")
                .splitAsStream(Files.readString(PAGE))
                .filter(section -> section.startsWith("`" + topic.name() + "`"))
                .flatMap(section -> EXAMPLE.matcher(section).results())
                .map(example -> example.group(1))
                .toList();
    }

    private static Class<? extends EventDetails> detailsOf(Event.Kind kind) {
        return switch (kind) {
            case ALARM -> EventDetails.AlarmChange.class;
            case COMMAND -> EventDetails.CommandChange.class;
            case WRITE -> EventDetails.Write.class;
            case MODE -> EventDetails.ModeChange.class;
            case LINK -> EventDetails.LinkChange.class;
            case RUN -> EventDetails.RunChange.class;
            case ACCESS -> EventDetails.Access.class;
            case NOTIFICATION -> EventDetails.NotificationChange.class;
            case FLEET -> EventDetails.FleetChange.class;
        };
    }
}
