package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.address.S7Address;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.register.RawValues;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedTagLayoutTest {
    private static Tag tag(String dialect, String keys) {
        return ProfileLoader.parse("{id: own, dialect: %s, tags: [{name: a, %s}]}".formatted(dialect, keys))
                .tags()
                .get("a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            s7    | at: db1.dbx0.7                             | DB1.DBX0.7 bool
            s7    | at: '%MW 10'                               | MW10 uint16
            s7    | at: AD4, type: float32                     | QD4 float32
            s7    | at: E0.1                                   | I0.1 bool
            s7    | at: DB2.DBX4.0, type: string, length: 8    | DB2.DBB4 string
            logix | at: 'Program:Main.Tank[2].Level'           | Program:Main.Tank[2].Level float64
            logix | at: Status.31                              | Status.31 bool
            opcua | at: 'nsu=urn:a%3bb;s=x;y', type: uint8     | nsu=urn:a%3Bb;s=x;y uint8
            opcua | at: 'ns=0;i=2258'                          | i=2258 float64
            """)
    void reads(String dialect, String keys, String expected) {
        Tag tag = tag(dialect, keys);

        assertThat(tag.at() + " " + tag.type().text()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            s7      | at: DB1.DBW2.1                            | ends in .0 to .7
            s7      | at: M0.8                                  | ends in .0 to .7
            s7      | at: DB0.DBW2                              | data blocks run from 1
            s7      | at: MW0, type: float32                    | MW0 can be uint16, int16, bcd16, not float32
            s7      | at: MB0, type: string                     | 'length' is missing
            s7      | at: IW0, write: tune                      | is an input
            s7      | at: MW0, order: CDAB                      | it is for Modbus
            s7      | table: holding, address: 1                | 'at' is missing
            logix   | at: 'Tank[2'                              | is no Logix address
            logix   | at: Count, write: tune                    | needs 'type'
            logix   | at: Status.3, write: tune                 | one bit of a Logix integer is read-only
            logix   | at: Name, type: string, write: tune       | a Logix string is read-only
            opcua   | at: level                                 | is no OPC UA node id
            opcua   | at: 'ns=2;i=x'                            | is no OPC UA node id
            opcua   | at: 'i=1', type: bcd16                    | no BCD
            modicon | at: 40001, type: uint8                    | no single bytes
            modicon | at: 40001, type: int16, invalid: [0x8000] | never holds 32768
            modicon | at: 00001, invalid: [0]                   | it is for numbers
            """)
    void refuses(String dialect, String keys, String reason) {
        assertThatThrownBy(() -> tag(dialect, keys)).hasMessageContaining(reason);
    }

    @Test
    void aValueIsCheckedAndScaledOnItsWayToAndFromThePlc() {
        Tag tag = tag("s7", "at: MB0, type: int8, scale: 0.5, invalid: -128");

        assertThat(RawValues.toWrite(tag, -1.5)).isEqualTo(-3L);
        assertThatThrownBy(() -> RawValues.toWrite(tag, 64L)).hasMessageContaining("-64 to 63.5");
        assertThat(List.of(RawValues.isInvalid(tag, -128L), RawValues.isInvalid(tag, -64L)))
                .containsExactly(true, false);
        assertThat(Stream.of(127L, 128L, 3.0, 3.5, true).map(held -> RawValues.as(TagType.INT8, held)))
                .containsExactly(127L, null, 3L, null, null);
        assertThat(RawValues.isInvalid(tag("opcua", "at: i=1, type: float32, invalid: [-999.9]"), -999.9))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "M0.0,M0.1,false",
        "M0.0,M0.0,true",
        "M1.7,MW0,true",
        "MW0,MW2,false",
        "MD0,MB3,true",
        "DB1.DBW0,DB2.DBW0,false",
        "MW0,QW0,false"
    })
    void twoS7ValuesOverlapIfTheyShareABit(String one, String other, boolean overlap) {
        S7Address first = S7Address.parse(one);
        S7Address second = S7Address.parse(other);

        assertThat(first.overlaps(
                        first.types().get(0), 0, second, second.types().get(0), 0))
                .isEqualTo(overlap);
    }
}
