package dev.permeate.gateway.application.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.PlcReply;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.HttpError;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplyRefusalsTest {
    @ParameterizedTest
    @CsvSource({"INVALID, 400", "GUARD_FAILED, 409", "REFUSED, 502", "EXPIRED, 503", "NOT_SENT, 503", "UNKNOWN, 504"})
    void onlyAWriteThatSurelyNeverLeftIsA503(PlcReply.Outcome outcome, int status) {
        PlcReply reply = new PlcReply(
                1, "id", "aurora", Instant.EPOCH, outcome, "the cause", Map.of(), Map.of(), List.of(), null, false);
        assertThatThrownBy(() -> ReplyRefusals.requireDone(reply, null))
                .hasMessageContaining("the cause")
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(HttpError.of(refusal.refusal()).status())
                                .isEqualTo(status));
    }

    @Test
    void aWriteWithNoAnswerHasAnUnknownOutcome() {
        assertThatThrownBy(() -> ReplyRefusals.requireDone(null, null))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(HttpError.of(refusal.refusal()).status())
                                .isEqualTo(504));
    }
}
