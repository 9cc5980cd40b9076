package dev.permeate.gateway.application.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.v2.TagResource;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class WritableValuesTest {
    private static final Profile PROFILE = ProfileLoader.parse("""
            id: tank
            tags:
              - {name: whole, table: holding, address: 0, type: uint16, write: tune, max: 1000}
              - {name: tenths, table: holding, address: 1, type: int16, scale: 0.1, offset: -40, write: tune}
              - {name: single, table: holding, address: 2, type: float32, write: tune}
              - {name: total, table: holding, address: 4, type: uint64, write: tune}
              - {name: pump, table: holding, address: 8, type: bool, bit: 3, write: operate}
            """);

    @Test
    void aValueBetweenTwoStepsIsRoundedOnlyOnRequest() {
        assertThat(nearest("whole", "949.997")).isEqualTo(950L);
        assertThat(nearest("tenths", "113.54")).isEqualTo(113.5);
        assertThat(nearest("single", "1.23456")).isEqualTo(1.23456);
        assertThat(nearest("total", "18446744073709551615")).isEqualTo(new BigInteger("18446744073709551615"));
        assertThatThrownBy(() -> value("whole", "{\"value\": 949.997}")).hasMessageContaining("a whole number");
    }

    @Test
    void aValueOutOfRangeIsNotBroughtIntoIt() {
        assertThatThrownBy(() -> nearest("whole", "1000.6")).hasMessageContaining("at most 1000");
        assertThatThrownBy(() -> nearest("total", "-1")).hasMessageContaining("uint64");
        assertThatThrownBy(() -> nearest("tenths", "1e308")).hasMessageContaining("int16");
    }

    @Test
    void aReadBackIsComparedWithWhatTheRegistersCanHold() {
        assertThat(WritableValues.readsAsWritten(tag("whole"), 33L, 75L)).isFalse();
        assertThat(WritableValues.readsAsWritten(tag("tenths"), 12L, 12.0)).isTrue();
        assertThat(WritableValues.readsAsWritten(tag("single"), 0.123456789, 0.12345679))
                .isTrue();
        assertThat(WritableValues.readsAsWritten(tag("total"), 9007199254740993L, 9007199254740992L))
                .isFalse();
        assertThat(WritableValues.readsAsWritten(tag("pump"), true, true)).isTrue();
        assertThat(WritableValues.readsAsWritten(tag("pump"), true, false)).isFalse();
    }

    private static Object nearest(String tag, String number) {
        return value(tag, "{\"value\": " + number + ", \"nearest\": true}");
    }

    private static Object value(String tag, String body) {
        return WritableValues.checked(
                tag(tag), TagResource.value(JsonBody.parse(body.getBytes(StandardCharsets.UTF_8))));
    }

    private static Tag tag(String name) {
        return Objects.requireNonNull(PROFILE.tags().get(name));
    }
}
