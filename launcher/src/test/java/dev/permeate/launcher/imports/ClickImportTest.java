package dev.permeate.launcher.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.profile.Tag;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClickImportTest {
    private static final String HEADER = "Address,Data Type,Nickname,Initial Value,Retentive,Address Comment\n";
    private static final String EXPORT = HEADER + """
            X101,BIT,"Float switch",0,No,"<Tank>Top of the tank"
            C1,BIT,"",0,No,"<spare>"
            DF5,FLOAT,"Température",0,Yes,"In °C</Tank>"
            TXT2,TEXT,"_I/O Error[1]",,Yes,""
            """;

    @TempDir
    Path folder;

    private Imported imported(String text, Charset charset, String... options) throws IOException {
        return Imported.from("click", Files.writeString(folder.resolve("tags.csv"), text, charset), options);
    }

    private Imported imported(String text) throws IOException {
        return imported(text, StandardCharsets.UTF_8);
    }

    @Test
    void aByteThatWindows1252LeavesUndefinedDoesNotSpoilTheFile() throws IOException {
        assertThat(imported(EXPORT.replace("Float switch", "Float\u0081switch"), StandardCharsets.ISO_8859_1)
                        .tags())
                .isEqualTo(imported(EXPORT).tags());
    }

    @Test
    void makesAReadOnlyProfile() throws IOException {
        Imported imported = imported(EXPORT);
        assertThat(imported.layout())
                .containsExactly(
                        "Float_switch discrete 32 bool ABCD",
                        "Temperature holding 28680 float32 CDAB",
                        "_I_O_Error_1 holding 36864 string ABCD");
        assertThat(imported.tags().values())
                .allMatch(tag -> tag.write() == null)
                .map(tag -> tag.label() + "|" + tag.group() + "|" + tag.description())
                .containsExactly("Float switch|Tank|Top of the tank", "Température|Tank|In °C", "_I/O Error[1]||");
        assertThat(imported.err()).isEmpty();
    }

    @Test
    void printsTheSameProfileAsJson() throws IOException {
        Imported json = imported(EXPORT, StandardCharsets.UTF_8, "--json", "--id", "tank");
        assertThat(Json.MAPPER.readTree(json.out()).get("id").asText()).isEqualTo("tank");
        assertThat(json.tags()).isEqualTo(imported(EXPORT).tags());
    }

    @Test
    void givesTheSameResultHoweverTheFileWasSaved() throws IOException {
        Imported clean = imported(EXPORT);
        assertThat(imported(EXPORT.replace("\n", "\r\n"), Charset.forName("windows-1252")))
                .isEqualTo(clean);
        assertThat(imported(EXPORT, StandardCharsets.UTF_16)).isEqualTo(clean);
        for (String variant : List.of(
                "\uFEFF" + EXPORT,
                "sep=;\n" + EXPORT.replace(',', ';'),
                EXPORT.replace(',', '\t'),
                EXPORT.replace(",", " , "),
                "\"Day tank, rev. 2\n,,,\n" + EXPORT.replace("\n", "\n\n,,,,,\n"),
                EXPORT.replace(HEADER, HEADER.toUpperCase(Locale.ROOT)).replace("DF5,FLOAT", "df5,float"),
                EXPORT.replaceAll("(?m)^([^,]*),([^,]*),([^,]*),", "$3,$2,$1,"),
                EXPORT + HEADER)) {
            assertThat(imported(variant)).as(variant).isEqualTo(clean);
        }
    }

    @Test
    void readsInitialCharactersThatAreNotQuoted() throws IOException {
        Imported imported = imported(HEADER + """
                TXT1,TEXT,"Comma",,,Yes,"one"
                TXT2,TEXT,"Quote",",Yes,"two"
                TXT3,TEXT,"Quoted",",",Yes,"three"
                """);
        assertThat(imported.tags().values()).map(Tag::description).containsExactly("one", "two", "three");
    }

    @Test
    void trustsTheBankAndWarns() throws IOException {
        Imported imported =
                imported("Address,Data Type,Modbus Address,Nickname\nSD1,FLOAT,361441,Code\nDS1,INT,400002,Count\n");
        assertThat(imported.layout()).containsExactly("Code input 61440 int16 ABCD", "Count holding 0 int16 ABCD");
        assertThat(imported.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains(":2: warning: SD1", "FLOAT"),
                        line -> assertThat(line).contains(":3: warning: DS1", "400002"));
    }

    @Test
    void givesEveryTagAUsableNameOfItsOwn() throws IOException {
        Imported imported = imported(
                "Address,Nickname\nC1,Pump 1\nC2,Pump_1\nC3,Pump_1\nC4,in\nC5,1st\nC6,水\nC7,link_up\nC8,Null\n");
        assertThat(imported.tags().keySet())
                .containsExactly("Pump_1_2", "Pump_1", "Pump_1_3", "_in", "_1st", "C6", "_link_up", "Null");
    }

    @Test
    void refusesWithTheLineOfEveryBadRow() throws IOException {
        Imported imported = imported(
                HEADER + "X017,BIT,a,0,No,\nC1,BIT,b,0,No,\"two\nlines\"\nC2,BIT,c,0,No,one,two\nC3,BIT,\"d,0,No,\n");
        assertThat(imported.exit()).isEqualTo(1);
        assertThat(imported.out()).isEmpty();
        assertThat(imported.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains(":2: there is no X017"),
                        line -> assertThat(line).contains(":5: this row has more cells"),
                        line -> assertThat(line).contains(":6: a quote"));
        assertThat(imported("Name,Register\na,1\n").err()).contains("Address and Nickname");
        assertThat(imported(HEADER).err()).contains("no row with both");
    }

    @Test
    void takesTheAddressesOfADataView() throws IOException {
        Imported imported = imported(
                "\uFEFF-1,0,0\r\nY301,768,1\r\n,0\r\nDD2,256\r\nY301,768\r\nXD0u,3\r\n", StandardCharsets.UTF_16LE);
        assertThat(imported.layout())
                .containsExactly(
                        "Y301 coil 8288 bool ABCD", "DD2 holding 16386 int32 CDAB", "XD0u input 57345 uint16 ABCD");
    }

    @Test
    void importsTheManualsExample() {
        assertThat(Imported.from("click", Path.of("../docs/examples/day-tank.csv"))
                        .tags()
                        .keySet())
                .allMatch(ProfileLoader.load(Path.of("../docs/examples/day-tank.yaml"))
                        .tags()::containsKey);
    }

    @Test
    void refusesAnUnknownVendorOrABadOption() throws IOException {
        assertThat(Imported.from("other", folder).err()).contains("click, kepware, l5x or opcua");
        assertThat(imported(EXPORT, StandardCharsets.UTF_8, "--id", "a b").err())
                .contains("--id takes");
        assertThat(imported(EXPORT, StandardCharsets.UTF_8, "--order", "ABCD").err())
                .contains("kepware only");
    }
}
