package dev.permeate.contracts.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodecTest {
    private static Tag tag(String fields) {
        return ProfileLoader.parse("{id: p, tags: [{name: t, table: holding, address: 0, " + fields + "}]}")
                .tags()
                .get("t");
    }

    private static int[] words(String hex) {
        return Arrays.stream(hex.split(" "))
                .mapToInt(word -> Integer.parseInt(word, 16))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: float32, order: CDAB           | 0000 3FC0           | 1.5
            type: float32                        | 428C 6666           | 70.2
            type: float32, scale: 0.1            | 442F 8000           | 70.2
            type: float64                        | 3FB9 9999 9999 999A | 0.1
            type: int32, order: CDAB             | 86A0 0001           | 100000
            type: uint32, order: BADC            | 0201 0403           | 16909060
            type: uint32, order: DCBA            | 0403 0201           | 16909060
            type: uint32                         | FFFF FFFF           | 4294967295
            type: int64, order: CDAB             | 0001 0000 0000 0020 | 9007199254740993
            type: int64, scale: 10               | 0020 0000 0000 0001 | 90071992547409930
            type: uint64                         | FFFF FFFF FFFF FFFF | 18446744073709551615
            type: bcd16                          | 1234                | 1234
            type: bcd32, order: CDAB             | 5678 1234           | 12345678
            type: string, length: 5, order: BADC | 6548 6C6C 006F      | Hello
            type: string, length: 6              | 4869 0000 0000      | Hi
            type: int16                          | FE6C                | -404
            type: int16, scale: 0.1              | 02BE                | 70.2
            type: int16, scale: 0.1, offset: -40 | 0190                | 0.0
            type: uint16, scale: -2, offset: 100 | 0003                | 94
            """)
    void readsAndWritesKnownValues(String fields, String hex, String expected) {
        Object value = Codec.decode(tag(fields), words("AAAA " + hex), 1);
        assertThat(value).hasToString(expected);
        assertThat(Codec.encode(tag(fields), value)).isEqualTo(words(hex));
    }

    @ParameterizedTest
    @CsvSource({
        "float32, 7FC0 0000",
        "float32, FF80 0000",
        "float64, 7FF0 0000 0000 0000",
        "bcd16, 12A4",
        "bcd32, F000 0000"
    })
    void findsNoValueIn(String type, String hex) {
        assertThat(Codec.decode(tag("type: " + type), words(hex), 0)).isNull();
    }

    @Test
    void readsOneBitOfARegister() {
        assertThat(Codec.decode(tag("bit: 15"), words("8000"), 0)).isEqualTo(true);
        assertThat(Codec.decode(tag("bit: 3"), words("FFF7"), 0)).isEqualTo(false);
        assertThat(Codec.encode(tag("bit: 3"), true)).containsExactly(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: uint16             | 70000                | 0 to 65535
            type: uint16             | -1                   | 0 to 65535
            type: int16, scale: 0.1  | 3276.8               | -3276.8 to 3276.7
            type: int16, scale: 0.1  | 70.25                | steps of 0.1
            type: int16              | 1.5                  | a whole number
            type: int16, max: 50     | 51                   | at most 50
            type: int16, min: -50    | -51                  | at least -50
            type: bcd16              | 10000                | 0 to 9999
            type: uint64             | 18446744073709551616 | 0 to 18446744073709551615
            type: float32            | 1e39                 | fits float32
            type: float64            | 1e999999999          | a number
            bit: 1                   | 1                    | true or false
            type: string, length: 2  | 1                    | text
            """)
    void refusesWhatDoesNotFit(String fields, BigDecimal value, String reason) {
        assertThatThrownBy(() -> Codec.encode(tag(fields), value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void refusesOtherKindsOfValue() {
        for (Object value : Arrays.asList("5", true, null, Double.NaN)) {
            assertThatThrownBy(() -> Codec.encode(tag("type: int16"), value)).hasMessage("t takes a number");
        }
        Tag text = tag("type: string, length: 3");
        assertThatThrownBy(() -> Codec.encode(text, "four")).hasMessageContaining("at most 3 characters");
        assertThatThrownBy(() -> Codec.encode(text, "€")).hasMessageContaining("Latin-1");
    }

    @Property(seed = "1", tries = 2000)
    void writesBackWhatItReadInEveryTypeAndOrder(@ForAll TagType type, @ForAll WordOrder order, @ForAll long bits) {
        Assume.that(type != TagType.STRING && type.bytes() > 1);
        Tag tag = tag("type: " + type + ", order: " + order);
        int[] words = IntStream.range(0, tag.size())
                .map(i -> (int) (bits >>> (16 * i)) & 0xFFFF)
                .toArray();
        Object value = Codec.decode(tag, words, 0);
        Assume.that(value != null && !value.equals(0.0));
        assertThat(Codec.encode(tag, value)).isEqualTo(words);
    }

    @Property(seed = "2")
    void scalesAsExactArithmeticWould(
            @ForAll int raw,
            @ForAll @IntRange(min = 1) int digits,
            @ForAll @IntRange(max = 12) int places,
            @ForAll short shift) {
        BigDecimal scale = BigDecimal.valueOf(digits, places);
        BigDecimal offset = BigDecimal.valueOf(shift, 2);
        double exact = Double.parseDouble(
                BigDecimal.valueOf(raw).multiply(scale).add(offset).toString());
        assertThat(Decimals.scale((long) raw, scale, offset).doubleValue()).isEqualTo(exact);
    }

    @Property(seed = "3")
    void acceptsEveryValueThatALongScaleShows(@ForAll @IntRange(max = 65535) int word) {
        Tag tag = tag("type: uint16, scale: 0.02442002442002442, offset: -12.5");
        assertThat(Codec.encode(tag, Codec.decode(tag, new int[] {word}, 0))).containsExactly(word);
    }
}
