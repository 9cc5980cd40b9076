package dev.permeate.contracts.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ser.DefaultSerializerProvider;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    private static final Instant TIME = Instant.parse("2026-03-01T12:00:00.250Z");

    @Test
    void everyKindOfValueComesBackExactly() throws Exception {
        Map<String, Object> values = Map.of(
                "small",
                5L,
                "least",
                Long.MIN_VALUE,
                "most",
                new BigInteger("18446744073709551615"),
                "whole",
                3.0,
                "tenth",
                70.2,
                "on",
                true,
                "text",
                "é\"");
        Snapshot snapshot = new Snapshot(
                1, "aurora", TIME, Link.UP, values, Map.of("gone", Status.BAD_OUT_OF_RANGE), Map.of(), null);

        byte[] json = Json.write(snapshot);

        assertThat(Topic.SNAPSHOTS.read(json)).isEqualTo(snapshot);
        assertThat(new String(json, StandardCharsets.UTF_8))
                .contains("\"time\":\"2026-03-01T12:00:00.250Z\"", "\"link\":\"up\"", "\"gone\":\"BadOutOfRange\"");
    }

    @Test
    void fieldsOfALaterVersionAreIgnored() throws Exception {
        String json =
                "{\"v\":2,\"unit\":\"a\",\"time\":\"2026-03-01T12:00:00Z\",\"link\":\"up\",\"values\":{},\"news\":{\"x\":1}}";

        assertThat(Topic.SNAPSHOTS.read(json.getBytes(StandardCharsets.UTF_8)).unit())
                .isEqualTo("a");
    }

    @Test
    void aMissingFieldIsNamedEvenInsideAnother() {
        PlcRequest request = new PlcRequest(
                1, "r", "aurora", TIME, TIME, "skipper", null, new PlcAction.Pulse("command", 256L, null, 2000, null));

        assertThatThrownBy(() -> Topic.PLC_REQUESTS.read(Json.write(request))).hasMessage("'release' is missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "{}", "[]", "7", "\"text\"", "{\"unit\":", "\u0000\u00ff"})
    void garbageIsUnreadableOnEveryTopic(String garbage) {
        for (Topic<?> topic : Topic.ALL) {
            assertThatThrownBy(() -> topic.read(garbage.getBytes(StandardCharsets.ISO_8859_1)))
                    .as(topic.name())
                    .isInstanceOf(UnreadableMessageException.class);
        }
    }

    sealed interface Part {}

    record Leaf(int size) implements Part {}

    record Whole(List<Part> parts, Whole next) {}

    @Test
    void preparingATypeReachesThoseWithinIt() {
        var serializers = (DefaultSerializerProvider) Json.MAPPER.getSerializerProviderInstance();
        int before = serializers.cachedSerializersCount();
        Json.prepare(Whole.class);
        int prepared = serializers.cachedSerializersCount();

        Json.prepare(Leaf.class);

        assertThat(serializers.cachedSerializersCount()).isEqualTo(prepared).isGreaterThan(before);
    }
}
