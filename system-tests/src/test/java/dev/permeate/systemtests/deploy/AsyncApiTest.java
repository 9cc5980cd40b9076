package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcLayout;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.TargetAnswer;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.message.Topic;
import java.lang.reflect.RecordComponent;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The documents against the code. {@link UpgradeTest} holds a running stack's messages against them. */
class AsyncApiTest {
    private final Schemas schemas = new Schemas();

    @Test
    void everyTopicHasAChannelWithItsMessageAndRetention() {
        assertThat(schemas.api.get("channels")).hasSameSizeAs(Topic.ALL);
        for (Topic<?> topic : Topic.ALL) {
            JsonNode channel = schemas.channel(topic.name());
            assertThat(channel.get("messages").fieldNames())
                    .toIterable()
                    .containsExactly(topic.type().getSimpleName());
            assertThat(channel.findPath("retention.ms").asLong())
                    .isEqualTo(topic.retention() == null ? 0 : topic.retention().toMillis());
        }
    }

    /** A rare field or value might never show in a test's traffic. */
    @Test
    void everyFieldAndEveryEnumValueIsDocumented() {
        Stream.of(
                        Topic.ALL.stream().map(Topic::type),
                        Stream.of(EventDetails.class.getPermittedSubclasses()),
                        Stream.of(AutomationChange.class.getPermittedSubclasses()),
                        Stream.of(PlcAction.class.getPermittedSubclasses()),
                        Stream.of(
                                AlarmState.class,
                                Automation.class,
                                RunTarget.class,
                                TargetStatus.class,
                                ServiceStatus.class,
                                Schedule.class,
                                ScheduleStatus.class,
                                ScheduleStatus.Occurrence.class,
                                CommandState.class,
                                Operation.Run.class,
                                Operation.Activity.class,
                                PlcAction.Range.class,
                                PlcLayout.class,
                                PlcLayout.TagLocation.class,
                                PlcReply.Registers.class,
                                EventDetails.ParameterChange.class,
                                TargetAnswer.class))
                .<Class<?>>flatMap(types -> types)
                .forEach(this::assertDocumented);
    }

    @Test
    void anUndocumentedFieldIsAFault() {
        String event = """
                {"v": 1, "id": "a", "unit": "aurora", "time": "2026-03-01T11:00:00Z", "kind": "link", "user": "system",
                 "message": "Down", "details": {"link": "down"%s}}""";

        assertThat(schemas.faults(new TopicRecord(Topic.EVENTS.name(), "aurora", Map.of(), event.formatted(""))))
                .isEmpty();
        assertThat(schemas.faults(
                        new TopicRecord(Topic.EVENTS.name(), "aurora", Map.of(), event.formatted(", \"why\": 1"))))
                .singleElement()
                .asString()
                .contains("why");
    }

    private void assertDocumented(Class<?> type) {
        String name = type == EventDetails.Write.class ? "WriteDetails" : type.getSimpleName();
        JsonNode schema = schemas.document.get("definitions").required(name);
        for (RecordComponent component : type.getRecordComponents()) {
            String field = new PropertyNamingStrategies.SnakeCaseStrategy().translate(component.getName());
            JsonNode property = schema.get("properties").required(field);
            assertThat(schema.get("required")
                            .valueStream()
                            .anyMatch(one -> one.asText().equals(field)))
                    .as("%s.%s is required", name, field)
                    .isEqualTo(!component.getAnnotatedType().isAnnotationPresent(Nullable.class));
            if (component.getType().isEnum()) {
                JsonNode choice = property.has("$ref")
                        ? schemas.document.at(property.get("$ref").asText().substring(1))
                        : property;
                assertThat(choice.get("enum"))
                        .containsExactlyInAnyOrderElementsOf(
                                Json.tree(component.getType().getEnumConstants()));
            }
        }
    }
}
