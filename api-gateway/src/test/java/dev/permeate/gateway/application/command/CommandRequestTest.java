package dev.permeate.gateway.application.command;

import static dev.permeate.gateway.application.live.TestFleet.AURORA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.live.TestFleet;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.HttpError;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.v2.CommandResource;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandRequestTest {
    private static final CommandRequest START = new CommandRequest("start", false);
    private static final CommandRequest STOP = new CommandRequest("stop", false);
    private static final CommandRequest WAITING_STOP = new CommandRequest("stop", true);
    private static final CommandRequest CANCEL = new CommandRequest("cancel", false);

    private final TestFleet test = new TestFleet();

    @Test
    void aStopWaitsOnlyIfItAsksTo() {
        assertThat(read("{'name': 'stop', 'wait': true}")).isEqualTo(WAITING_STOP);
        assertThat(read("{'name': 'stop', 'wait': false}")).isEqualTo(STOP);
        assertThat(read("{'name': 'stop', 'wait': null}")).isEqualTo(STOP);
        assertThat(read("{'name': 'stop'}")).isEqualTo(STOP);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'name': 'start', 'wait': true}  | Only a stop can wait
            {'name': 'cancel', 'wait': true} | Only a stop can wait
            {'name': 'stop', 'wait': 'true'} | 'wait' must be true or false
            {'name': 'stop', 'wait': 1}      | 'wait' must be true or false
            {'name': 'stop', 'wiat': true}   | this request takes name, wait
            {'wait': true}                   | The body needs a name
            """)
    void aBadUseOfWaitIsExplained(String body, String explanation) {
        assertThatThrownBy(() -> read(body))
                .hasMessageContaining(explanation)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(HttpError.of(refusal.refusal()).status())
                                .isEqualTo(400));
    }

    @Test
    void lateScansAloneRefuseNoStop() {
        test.scan(AURORA, Map.of());
        test.pass(Duration.ofMinutes(1));

        assertThat(passedOn()).containsExactly(STOP, WAITING_STOP);
    }

    @Test
    void aLinkThatThePollerReportsDownPassesOnlyAStopThatWaitsUntilThatReportIsOld() {
        test.failScan(AURORA, "connection refused");
        assertThat(passedOn()).containsExactly(WAITING_STOP);

        test.pass(Duration.ofMinutes(1));
        assertThat(passedOn()).containsExactly(STOP, WAITING_STOP);
    }

    @Test
    void scansThatThePlcMadeLateAreNotBlamedOnKafka() {
        test.receive(new Snapshot(
                1,
                AURORA,
                test.instant(),
                Link.UP,
                Map.of(),
                Map.of("system_mode", Status.BAD_COMMUNICATION_ERROR),
                Map.of(),
                "set request_gap"));
        test.pass(Duration.ofSeconds(7));

        assertThatThrownBy(() -> START.requireLink(test.aurora()))
                .hasMessageContaining("set request_gap")
                .hasMessageNotContaining("Kafka");
    }

    @Test
    void aLinkThatIsSeldomProbedPassesAnyStop() {
        test.receive(
                new Snapshot(1, AURORA, test.instant(), Link.DOWN, Map.of(), Map.of(), Map.of(), "no reply", true));
        assertThat(passedOn()).containsExactly(STOP, WAITING_STOP);
    }

    @Test
    void aStopThatWaitsCanBeCancelledWithTheLinkDown() {
        test.failScan(AURORA, "connection refused");
        test.fleet()
                .accept(new Operation(
                        1, AURORA, test.instant(), 7, null, null, null, List.of(), List.of(), true, false, null));

        assertThat(passedOn()).containsExactly(WAITING_STOP, CANCEL);
    }

    private List<CommandRequest> passedOn() {
        return Stream.of(START, STOP, WAITING_STOP, CANCEL).filter(this::passes).toList();
    }

    private boolean passes(CommandRequest request) {
        try {
            request.requireLink(test.aurora());
            return true;
        } catch (RefusedException refusal) {
            assertThat(refusal.refusal().code()).isEqualTo("link_down");
            return false;
        }
    }

    private static CommandRequest read(String body) {
        return CommandResource.request(JsonBody.parse(body.replace('\'', '"').getBytes(StandardCharsets.UTF_8)));
    }
}
