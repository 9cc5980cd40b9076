package dev.permeate.gateway.rest.v1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.HttpError;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegisterWritesTest {
    private static final String JSON = "application/json; charset=utf-8";

    @ParameterizedTest
    @ValueSource(strings = {"50", "50.0", "5e1", "\"50\"", "\" 050 \""})
    void aWholeNumberPassesHoweverItIsWritten(String value) {
        assertThat(parse(JSON, "{\"address\": \"71\", \"value\": " + value + "}"))
                .isEqualTo(new PlcAction.WriteRegister(71, 50));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "5.7", "5.0000000000000000001", "true", "null", "-1", "65536", "4294967301", "1e999999999",
                        "1e-999999999",
                "1e99999999999", "\"abc\"", "\"5.7\"", "\"\"", "[5]", "NaN", "", "5, \"value\": 6", "5} {"
            })
    void anythingElseIsRefused(String value) {
        assertThatThrownBy(() -> parse(JSON, "{\"address\": 71, \"value\": " + value + "}"))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(HttpError.of(refusal.refusal()).status())
                                .isEqualTo(400));
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"text/plain", "application/x-www-form-urlencoded", "application/jsonp"})
    void theBodyMustSayThatItIsJson(String contentType) {
        assertThatThrownBy(() -> parse(contentType, "{\"address\": 71, \"value\": 0}"))
                .hasMessageContaining("Content-Type");
    }

    private static PlcAction.WriteRegister parse(String contentType, String body) {
        return RegisterWrites.parse(contentType, body.getBytes(StandardCharsets.UTF_8));
    }
}
