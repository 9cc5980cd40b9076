package dev.permeate.poller.logix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.address.LogixAddress;
import dev.permeate.poller.typed.ItemReply;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms that the peer in LogixContractIT does not have, by the bytes that CIP defines for them. */
class CipValuesTest {
    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Tank[2].Level | 9104 54616e6b 2802 9105 4c6576656c00
            A[1,300]      | 9101 4100 2801 2900 2c01
            A[70000]      | 9101 4100 2a00 70110100
            Local:1:I.X.3 | 9109 4c6f63616c3a313a4900 9101 5800
            """)
    void aNameBecomesAPath(String at, String path) {
        assertThat(CipValues.path(LogixAddress.parse(at))).isEqualTo(bytes(path));
    }

    @Test
    void aLogixStringIsReadAndAnyOtherStructureIsNamedAsOne() {
        assertThat(decode("a002 ce0f 02000000 4869 0000")).isEqualTo(new ItemReply.Held("Hi", "STRING"));
        assertThat(decode("a002 ce0f ff000000 4869").toString()).contains("length is out of range");
        assertThat(decode("a002 830f 00000000").toString()).contains("name one of its members");
    }

    @Test
    void anExtendedStatusIsPassedOverAndNamed() {
        CipReply several =
                CipReply.parse(ByteBuffer.wrap(bytes("8a001e00 0200 0600 0c00 cc000401 0000 cc000000 c300 6f00")));

        assertThat(several.parts().get(0).refusal().reason()).contains("no such tag");
        assertThat(CipValues.decode(several.parts().get(1).data(), null)).isEqualTo(new ItemReply.Held(111L, "INT"));
        assertThat(CipReply.parse(ByteBuffer.wrap(bytes("cd00ff01 0721")))
                        .refusal()
                        .reason())
                .contains("type is another", "FF 2107");
    }

    private static ItemReply decode(String hex) {
        return CipValues.decode(ByteBuffer.wrap(bytes(hex)).order(ByteOrder.LITTLE_ENDIAN), null);
    }
}
