package dev.permeate.launcher.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.imports.ProfileFormat;
import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.imports.Vendor;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.profile.Profile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class ImportPropertiesTest {
    private static final List<String> PIECES = List.of(
            "",
            "\n",
            ",",
            ";",
            "\t",
            "\"",
            "\"\"",
            "#",
            ".",
            ".15",
            "0",
            "9999999999",
            "1e99",
            "-",
            "<a>",
            "</a>",
            "<b/>",
            "TXT1",
            "u",
            "H",
            "\\",
            "\u0085",
            "😀",
            "Double");

    private static Profile profile(TagImport imported) {
        byte[] written = imported.profile().getBytes(StandardCharsets.UTF_8);
        return ProfileLoader.parse(TextFile.decode("profile", written));
    }

    @Property(seed = "8", tries = 300)
    void anyNicknamesGiveAValidProfileWithATagForEach(
            @ForAll @Size(min = 1, max = 12) List<@StringLength(max = 200) String> nicknames,
            @ForAll ProfileFormat format) {
        String rows = IntStream.range(0, nicknames.size())
                .mapToObj(i -> "C" + (i + 1) + ",\"" + nicknames.get(i).replace("\"", "\"\"") + "?\"\n")
                .collect(Collectors.joining());
        Profile profile = profile(TagImport.of(Vendor.CLICK, "f", "Address,Nickname\n" + rows, null, "p", format));
        assertThat(profile.tags().values())
                .map(tag -> tag.address() - 16384)
                .containsExactlyElementsOf(
                        IntStream.range(0, nicknames.size()).boxed().toList());
    }

    @Test
    void aDamagedFileGivesAValidProfileOrFaults() throws IOException {
        fuzz(
                Vendor.CLICK,
                Files.readString(Path.of("../docs/examples/day-tank.csv"))
                        + "TXT1,TEXT,\"a\",\",Yes,\"\"\nTXT2,TEXT,\"b\",,,Yes,\"\"\n");
        fuzz(Vendor.CLICK, "0,0,0\nX001,768,1\n,0\nDF500,257\nXD0u,3\nTXT1000,1024,49\n");
        fuzz(Vendor.KEPWARE, KepwareImportTest.EXPORT);
        fuzz(Vendor.KEPWARE, KepwareImportTest.EXPORT.replace(',', ';'));
    }

    /** Anything else that is thrown, and any fault in a profile that was printed, fails the test. */
    private static void fuzz(Vendor vendor, String sound) {
        Random random = new Random(9);
        int rounds = 1500;
        List<TagImport> accepted = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            StringBuilder text = new StringBuilder(sound);
            for (int edit = random.nextInt(3); edit >= 0; edit--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), PIECES.get(random.nextInt(PIECES.size())));
            }
            try {
                accepted.add(TagImport.of(vendor, "f", text.toString(), null, "p", ProfileFormat.YAML));
            } catch (InvalidFileException e) {
                assertThat(e.faults()).isNotEmpty();
            }
        }
        assertThat(accepted)
                .hasSizeBetween(100, rounds - 100)
                .allMatch(imported -> profile(imported).tags().size()
                        == imported.profile()
                                .lines()
                                .filter(line -> line.startsWith("  - "))
                                .count());
    }
}
