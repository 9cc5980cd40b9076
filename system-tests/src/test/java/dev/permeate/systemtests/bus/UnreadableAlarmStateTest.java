package dev.permeate.systemtests.bus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.simulator.ProcessFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;

/** The alarm service is started on what a newer release stored. */
class UnreadableAlarmStateTest {
    private static final String REASON = "a newer release stored it in format 2";

    @Test
    void itIsInTheLogTheDeadLettersHealthAndTheJournalAndAlarmsAreStillRaised() {
        try (Stack stack = Stack.builder().only(Child.POLLER, Child.ALARMS).start()) {
            Watermaker unit = stack.add(UnitSpec.watermaker(1));
            Child alarms = stack.child(Child.ALARMS).hold().kill();
            byte[] newer = Json.write(new UnitAlarms(2, unit.id(), Instant.now(), List.of(), null));
            storeAsAService(stack, unit.id(), newer);

            alarms.release().awaitReady();

            DeadLetter letter =
                    stack.topics().tap(Topic.DEAD_LETTERS, unit.id()).await(any -> true);
            assertThat(letter.value()).isEqualTo(new String(newer, StandardCharsets.UTF_8));
            assertThat(letter.reason()).contains(REASON);
            String sentence = "The stored state of " + unit.id() + " could not be read";
            assertThat(alarms.log().lines()).anyMatch(line -> line.contains("ERROR") && line.contains(sentence));
            stack.topics()
                    .tap(Topic.HEARTBEATS)
                    .await(beat -> beat.problems().toString().contains(sentence));
            Event told = stack.topics()
                    .tap(Topic.EVENTS, unit.id())
                    .await(event -> event.details().path("alarm").asText().equals("alarm_state_lost"));
            assertThat(told.message()).contains("acknowledgements and shelving were lost");

            unit.produceNow();
            unit.inject(ProcessFault.HIGH_PRESSURE_2);
            stack.topics()
                    .tap(Topic.ALARMS, unit.id())
                    .await(stored -> stored.alarms().stream()
                            .filter(AlarmState::active)
                            .anyMatch(alarm -> alarm.id().equals("pressure_high_2")));
        }
    }

    /** Without a receipt of a later epoch it would be a stray record, which never outranks the true state. */
    private static void storeAsAService(Stack stack, String unit, byte[] state) {
        var record = new ProducerRecord<>(Topic.ALARMS.name(), unit, state);
        record.headers()
                .add(
                        "permeate-receipt",
                        Json.write(Map.of(
                                "epoch", System.currentTimeMillis(), "applied", Map.of(), "outputs", List.of())));
        Map<String, Object> settings =
                Map.of("bootstrap.servers", stack.topics().address());
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
            var unused = producer.send(record);
        }
    }
}
