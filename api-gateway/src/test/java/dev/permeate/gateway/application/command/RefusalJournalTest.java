package dev.permeate.gateway.application.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.Event;
import dev.permeate.gateway.application.live.TestFleet;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class RefusalJournalTest {
    private static final RefusedException LINK_DOWN =
            new Refusal.Unavailable("link_down", "The link is down").exception();

    private final TestFleet clock = new TestFleet();
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final List<Event> stored = new ArrayList<>();
    private boolean kafkaIsAway;
    private long nanos;
    private final RefusalJournal journal = new RefusalJournal(this::send, metrics, clock, () -> nanos);

    @Test
    void anEntrySaysWhoWhatAndWhy() throws InterruptedException {
        assertThatThrownBy(() -> journal.check(new CommandAttempt("mate", "aurora", "write", "setpoint = 5"), () -> {
                    throw LINK_DOWN;
                }))
                .isSameAs(LINK_DOWN);
        journal.deliver();

        assertThat(stored).singleElement().satisfies(event -> {
            assertThat(event.kind()).isEqualTo(Event.Kind.COMMAND);
            assertThat(event.user()).isEqualTo("mate");
            assertThat(event.unit()).isEqualTo("aurora");
            assertThat(event.message()).isEqualTo("Command write setpoint = 5: refused. The link is down.");
            assertThat(event.details().get("outcome").asText()).isEqualTo("refused");
        });
    }

    @Test
    void entriesWaitForKafkaInOrderAndKeepTheirTime() throws InterruptedException {
        Instant refused = clock.instant();
        kafkaIsAway = true;
        refuse("mate", "stop");
        refuse("mate", "start");
        journal.deliver();
        clock.pass(Duration.ofHours(1));

        kafkaIsAway = false;
        journal.deliver();
        journal.deliver();

        assertThat(names()).containsExactly("stop", "start");
        assertThat(stored).extracting(Event::time).containsOnly(refused);
    }

    @Test
    void aFloodIsCutShortAndHidesNeitherAStopNorAnotherCaller() throws InterruptedException {
        for (int i = 0; i < 1000; i++) {
            refuse("script", "start");
        }
        refuse("script", "stop");
        refuse("mate", "skip");
        nanos += Duration.ofSeconds(1).toNanos();
        refuse("script", "cancel");
        journal.deliver();

        assertThat(names()).hasSize(RefusalJournal.BURST + 3).endsWith("stop", "skip", "cancel");
        assertThat(metrics.counter("permeate.gateway.refusals", "journalled", "false")
                        .count())
                .isEqualTo(900);
    }

    @Test
    void onlySoManyAreKept() throws InterruptedException {
        for (int i = 0; i <= RefusalJournal.MAX_KEPT; i++) {
            refuse("user " + i, "stop");
        }
        journal.deliver();

        assertThat(stored).hasSize(RefusalJournal.MAX_KEPT);
    }

    @Test
    void aCallersTextIsCutToOneShortLine() throws InterruptedException {
        refuse("mate", "a\n\0" + "🌊".repeat(4000));
        journal.deliver();

        assertThat(names()).containsExactly("a  " + "🌊".repeat(48) + " ");
    }

    private void refuse(String user, String name) {
        journal.refused(new CommandAttempt(user, "aurora", name, ""), LINK_DOWN.refusal());
    }

    private List<String> names() {
        return stored.stream()
                .map(event -> event.details().get("name").asText())
                .toList();
    }

    private Future<?> send(Event event) {
        return kafkaIsAway
                ? CompletableFuture.failedFuture(new IOException("away"))
                : CompletableFuture.completedFuture(stored.add(event));
    }
}
