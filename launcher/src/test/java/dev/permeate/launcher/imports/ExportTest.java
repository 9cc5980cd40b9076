package dev.permeate.launcher.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.WriteClass;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ExportTest {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final String CLICK = """
            dialect: click
            tags:
              - {name: Pump_on, label: Pump on, at: Y301, group: Pumps, description: 'Größe, "big"'}
              - {name: Input, at: X021}
              - {name: Level, at: DF5, description: =1+1}
              - {name: Total, at: CTD250}
              - {name: Mask, at: DH1}
              - {name: Count, at: DS4500}
              - {name: Image, at: XD0u}
              - {name: First, at: TXT1}
              - {name: Second, at: TXT2}
              - {name: _Always_ON, at: SC1}
              - {name: _IO1_Module_Error, at: X101}
            """;

    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();

    private Path profile(String keys) throws IOException {
        return Files.writeString(folder.resolve("profile.yaml"), "id: own\n" + keys);
    }

    private Path export(String format, Path profile, String... options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new CommandLine(new ExportCommand(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of(format, profile.toString()), Stream.of(options))
                        .toArray(String[]::new));
        return Files.write(folder.resolve("export"), out.toByteArray());
    }

    @Test
    void anImportOfTheNicknamesGivesTheSameTags() throws IOException {
        Path profile = profile(CLICK);
        Path file = export("click", profile);

        assertThat(Imported.from("click", file).tags())
                .isEqualTo(ProfileLoader.load(profile).tags());
        assertThat(err.toString()).isEmpty();
        assertThat(Files.readString(file, WINDOWS))
                .contains("\r\nY301,BIT,\"Pump on\",0,No,\"<Pumps />Größe, \"\"big\"\"\"\r\n", "\" =1+1\"");
    }

    @Test
    void nicknamesKeepWithinClicksRulesAndWhatNoBankHoldsIsLeftOut() throws IOException {
        Path file = export("click", profile("""
                tags:
                  - {name: _hidden, table: coil, address: 16384}
                  - {name: Sum, table: coil, address: 16385}
                  - {name: a_name_that_is_far_too_long_one, table: coil, address: 16386}
                  - {name: a_name_that_is_far_too_long_two, table: coil, address: 16387}
                  - {name: HIDDEN, table: coil, address: 16388, description: %s}
                  - {name: nowhere, table: input, address: 5}
                  - {name: wide, table: holding, address: 0, type: float32}
                """.formatted("x".repeat(200))));

        assertThat(Imported.from("click", file).tags().keySet())
                .containsExactly("hidden_2", "Sum_2", "a_name_that_is_far_too_l", "a_name_that_is_far_too_2", "HIDDEN");
        assertThat(Imported.from("click", file).tags().get("HIDDEN").description())
                .hasSizeBetween(100, 128);
        assertThat(err.toString())
                .contains(
                        "nowhere is left out: a CLICK has no address at input 5",
                        "wide is left out: DS1 holds one int16",
                        "Sum gets the nickname");
    }

    @Test
    void aDataViewHasItsHundredRowsAndALongerListIsPaged() throws IOException {
        Path file = export("dataview", profile(CLICK));
        assertThat(Files.readString(file, StandardCharsets.UTF_16LE))
                .startsWith("\uFEFF0,0,0\r\nY301,768\r\nX021,768\r\nDF5,257\r\n")
                .hasLineCount(101);
        assertThat(Imported.from("click", file).tags().keySet())
                .containsExactly(
                        "Y301", "X021", "DF5", "CTD250", "DH1", "DS4500", "XD0u", "TXT1", "TXT2", "SC1", "X101");

        Path many = profile(IntStream.rangeClosed(1, 130)
                .mapToObj(i -> "  - {name: t%1$d, at: DS%1$d}\n".formatted(i))
                .collect(Collectors.joining("", "dialect: click\ntags:\n", "")));
        assertThat(export("dataview", many)).isEmptyFile();
        assertThat(err.toString()).contains("--page, from 1 to 2");
        assertThat(Imported.from("click", export("dataview", many, "--page", "2"))
                        .tags())
                .hasSize(30)
                .containsKey("DS101");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ABCD", "CDAB"})
    void anImportOfKepwaresFileGivesTheSameTags(String order) throws IOException {
        Path profile = profile("""
                tags:
                  - {name: Tank_Level, label: Tank.Level, group: Tank, table: holding, address: 16, type: int16, scale: 0.1, offset: -40, unit: °C}
                  - {name: Falling, table: input, address: 65535, scale: -0.25, offset: 100, description: 'a "b", c'}
                  - {name: Total, table: input, address: 20, type: float32, order: %1$s}
                  - {name: Digits, table: holding, address: 30, type: bcd32, order: %1$s}
                  - {name: Lamp, table: holding, address: 1, bit: 15}
                  - {name: Valve, table: coil, address: 0}
                  - {name: Switch, table: discrete, address: 100}
                  - {name: Model, table: holding, address: 100, type: string, length: 10, order: BADC}
                """.formatted(order));

        assertThat(Imported.from("kepware", export("kepware", profile)).tags())
                .isEqualTo(ProfileLoader.load(profile).tags());
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void theBuiltInProfileGoesToKepwareWithItsCommandsReadOnly() throws IOException {
        Path file = export("kepware", Path.of(ProfileLoader.DEFAULT_ID));
        Collection<Tag> tags =
                ProfileLoader.builtIn(ProfileLoader.DEFAULT_ID).tags().values();
        Function<Tag, Object> place = tag -> tag.name() + PlcLayouts.locationKey(tag);

        assertThat(Imported.from("kepware", file).tags().values())
                .map(place)
                .containsExactlyElementsOf(tags.stream().map(place).toList());
        assertThat(Files.readAllLines(file))
                .filteredOn(line -> line.contains(",R/W,"))
                .hasSize((int) tags.stream()
                        .filter(tag -> tag.write() != null && tag.write() != WriteClass.SEQUENCE)
                        .count());
    }

    @Test
    void aProfileThatIsNotModbusIsRefused() throws IOException {
        assertThat(export("kepware", profile("dialect: s7\ntags: [{name: a, at: MW0}]")))
                .isEmptyFile();
        assertThat(err.toString()).contains("Only a Modbus profile");
    }
}
