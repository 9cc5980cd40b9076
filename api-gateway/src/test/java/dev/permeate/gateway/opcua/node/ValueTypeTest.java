package dev.permeate.gateway.opcua.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueTypeTest {
    @ParameterizedTest
    @CsvSource({
        "INT16, -32768, 32767",
        "UINT16, 0, 65535",
        "INT32, -2147483648, 2147483647",
        "UINT32, 0, 4294967295",
        "INT64, -9223372036854775808, 9223372036854775807",
        "UINT64, 0, 18446744073709551615"
    })
    void aWholeTypeHoldsItsRangeExactlyAndNothingElse(ValueType type, BigInteger least, BigInteger most) {
        assertThat(type.decode(type.encode(least))).hasToString(least.toString());
        assertThat(type.decode(type.encode(most))).hasToString(most.toString());

        assertThat(Stream.of(least.subtract(BigInteger.ONE), most.add(BigInteger.ONE), 0.5, "1", true))
                .map(type::encode)
                .containsOnlyNulls();
    }

    @Test
    void aFloatIsWrittenAsTheDecimalThatItShowsAndOnlyIfItIsANumber() {
        assertThat(ValueType.FLOAT.decode(0.1f)).isEqualTo(0.1);
        assertThatThrownBy(() -> ValueType.FLOAT.decode(Float.NaN)).hasMessageContaining("finite");
        assertThatThrownBy(() -> ValueType.FLOAT.decode(0.1)).hasMessageContaining("data type");
    }
}
