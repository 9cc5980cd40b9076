package dev.permeate.launcher.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import dev.permeate.contracts.register.Codec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KepwareImportTest {
    static final String HEADER =
            "Tag Name,Address,Data Type,Client Access,Scaling,Raw Low,Raw High,Scaled Low,Scaled High,Eng Units,Description,Negate Value\n";
    static final String EXPORT = "; Exported \"today\n" + HEADER + """
            "Tank.Level","400017",Word,R/W,Linear,4000,20000,0,2.5,"m","Depth",0
            # An unclosed " in a comment
            ; Another
            "Tank.Pump","40002.3",Boolean,RO,,,,,,,"Line one
            # line two",
            "Valve","000001",Default,R/W,,,,,,,,
            "Total","300021",Float,RO,,,,,,,,
            "Model","400101.10L",String,RO,,,,,,,,
            """;

    @TempDir
    Path folder;

    private Imported imported(String text, String... options) throws IOException {
        return Imported.from("kepware", Files.writeString(folder.resolve("tags.csv"), text), options);
    }

    @Test
    void makesAReadOnlyProfile() throws IOException {
        Imported imported = imported(EXPORT);
        assertThat(imported.layout())
                .containsExactly(
                        "Tank_Level holding 16 uint16 ABCD",
                        "Tank_Pump holding 1 bool ABCD",
                        "Valve coil 0 bool ABCD",
                        "Total input 20 float32 CDAB",
                        "Model holding 100 string BADC");
        assertThat(imported.tags().values()).allMatch(tag -> tag.write() == null);
        assertThat(imported.tags().get("Tank_Pump"))
                .extracting(Tag::bit, Tag::group, Tag::description)
                .containsExactly(3, "Tank", "Line one # line two");
        assertThat(Codec.decode(imported.tags().get("Tank_Level"), new int[] {12000}, 0))
                .isEqualTo(1.25);
    }

    @Test
    void warnsThatItAssumedTheWordOrderUnlessTold() throws IOException {
        assertThat(imported(EXPORT).err()).contains(":9: warning", "--order ABCD");
        Imported told = imported(EXPORT, "--order", "ABCD");
        assertThat(told.err()).isEmpty();
        assertThat(told.tags().get("Total").order()).isEqualTo(WordOrder.ABCD);
    }

    @Test
    void readsSemicolonsDecimalCommasAndAnEmptyFirstColumn() throws IOException {
        String european = EXPORT.replace(',', ';').replace("2.5", "2,5");
        assertThat(imported(european).tags()).isEqualTo(imported(EXPORT).tags());
        assertThat(imported("Description;Tag Name;Address;Data Type\n; a comment\n;a;40001;Short\n")
                        .layout())
                .containsExactly("a holding 0 int16 ABCD");
    }

    @Test
    void negatesAndWarnsOfScalingThatItCannotCarry() throws IOException {
        Imported imported =
                imported(HEADER + "a,40001,Word,RO,Linear,0,10,5,6,,,1\nb,40002,Word,RO,Square Root,0,10,0,1,GPM,,0\n");
        assertThat(imported.tags().values())
                .map(tag -> Codec.decode(tag, new int[] {10}, 0) + tag.unit())
                .containsExactly("-6.0", "10");
        assertThat(imported.err()).contains(":3: warning: square-root");
    }

    @Test
    void readsShortAndHexadecimalAddressesAndLeavesOutWhatNoTagCanStandFor() throws IOException {
        Imported imported = imported(
                HEADER
                        + "a,401,Word\nb,H402102,Short\nc,W40050,Word\nd,40003,Char\ne,40004,Byte\nf,405.2,Boolean\ng,101,Boolean\nh,40010 [4],Word Array\n");

        assertThat(imported.layout())
                .containsExactly("a holding 0 uint16 ABCD", "b holding 8449 int16 ABCD", "f holding 4 bool ABCD");
        assertThat(imported.err())
                .contains(
                        ":4: warning: c is left out: it is write-only",
                        "d is left out: a Char",
                        "e is left out: a Byte",
                        "leading zeros",
                        "an array");
        assertThat(imported(HEADER + "g,101,Boolean\nk,001,Boolean\n").layout())
                .containsExactly("g discrete 0 bool ABCD", "k coil 0 bool ABCD");
    }

    @Test
    void anExportForAnotherDriverGetsOneSentence() throws IOException {
        assertThat(imported(HEADER + "a,K0001,Word\nb,K0002.01,Boolean\nc,R0001 [4],Word Array\n")
                        .err()
                        .lines())
                .singleElement()
                .asString()
                .contains("another of Kepware's drivers", "K0001");
    }

    @Test
    void readsKepwaresOwnExamples() {
        Path examples = Path.of("../../shared/kepware-exports");
        assumeTrue(Files.isDirectory(examples), "the examples are not here");

        assertThat(Imported.from("kepware", examples.resolve("ModbusExample.csv"))
                        .tags()
                        .values())
                .allMatch(tag -> tag.type() == TagType.UINT16)
                .map(Tag::address)
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(0, 20).boxed().toList());
        assertThat(Imported.from("kepware", examples.resolve("SimulatorAllDataTypes.csv"))
                        .err())
                .hasLineCount(1)
                .contains("Simulator");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,40001,Date                               | unknown data type 'Date'
            a,1,Boolean                                | leading zeros
            a,40001,Boolean                            | needs its bit
            a,00001,Word                               | single bit
            a,40001,String                             | 400001.20H
            a,465536,Float                             | past the last
            a,,Word                                    | no Address
            a,40001,Word,RO,Linear,0,0,0,1             | must differ
            a,40001,Word,RO,Linear,0,"4,095",0,1       | thousands
            a,40001,Word,RO,Linear,0,,0,1              | Raw High must be
            """)
    void refuses(String row, String reason) throws IOException {
        Imported imported = imported(HEADER + row);
        assertThat(imported.exit()).isEqualTo(1);
        assertThat(imported.err()).contains("tags.csv:2: ", reason);
    }
}
