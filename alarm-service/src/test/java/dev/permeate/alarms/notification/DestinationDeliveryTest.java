package dev.permeate.alarms.notification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.alarms.notification.channel.DeliveryException;
import dev.permeate.alarms.notification.channel.DeliveryException.Kind;
import dev.permeate.contracts.message.Event;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class DestinationDeliveryTest {
    private final Target target = new Target("min_severity: 1");

    @Test
    void oneThatIsRefusedForGoodIsJournalledDroppedAndShownForAnHour() {
        refuseTheFirst(400, Kind.REFUSED_FOR_GOOD, 0);
        target.raise("refused").raise("next").run(3599);

        assertThat(target.story()).containsExactly("0 alarm e1");
        assertThat(target.journalled).singleElement().satisfies(event -> {
            assertThat(event.kind()).isEqualTo(Event.Kind.NOTIFICATION);
            assertThat(event.unit()).isEqualTo("aurora");
            assertThat(event.message()).contains("it answered 400", "Level is 91");
            assertThat(event.details().path("notification_id").asText()).isEqualTo("e0");
            assertThat(event.toString()).doesNotContain("password");
        });
        assertThat(target.delivery.problems()).singleElement().asString().contains("refused for good", "400");
        assertThat(target.metrics
                        .get("permeate.notifications")
                        .tag("outcome", "dropped")
                        .counter()
                        .count())
                .isEqualTo(1);

        assertThat(target.run(1).delivery.problems()).isEmpty();
        assertThat(target.restartAfter(0).run(1).attempts).isEqualTo(2);
    }

    @Test
    void nothingIsDroppedOffTheRecord() {
        refuseTheFirst(422, Kind.REFUSED_FOR_GOOD, 0);
        target.journalWorks = false;
        assertThat(target.raise("refused").run(30).recalled()).isEqualTo(1);

        target.journalWorks = true;
        assertThat(target.run(60).recalled()).isZero();
        assertThat(target.journalled).hasSize(1);
    }

    @Test
    void aFailureShowsUntilThatNotificationIsDeliveredAndDelaysNoOther() {
        refuseTheFirst(503, Kind.FAILED, 100);
        target.raise("failing").run(10).raise("urgent", 900).run(10);
        assertThat(target.delivery.problems()).singleElement().asString().contains("are waiting: it answered 503");

        target.refusal = notification -> null;

        assertThat(target.run(100).story()).containsExactly("10 alarm e1", "100 alarm e0");
        assertThat(target.delivery.problems()).isEmpty();
        assertThat(target.journalled).isEmpty();
    }

    @Test
    void aTargetThatLimitsOurRateIsSentNothingUntilItsTime() {
        refuseTheFirst(429, Kind.RATE_LIMITED, 30);
        target.raise("first").run(10).raise("urgent", 900);
        target.refusal = notification -> null;

        assertThat(target.run(60).story()).containsExactly("30 alarm e1", "30 alarm e0");
    }

    private void refuseTheFirst(int status, Kind kind, int retryAfter) {
        target.refusal = notification -> notification.id().equals("e0")
                ? new DeliveryException("it answered " + status, kind, status, Duration.ofSeconds(retryAfter))
                : null;
    }
}
