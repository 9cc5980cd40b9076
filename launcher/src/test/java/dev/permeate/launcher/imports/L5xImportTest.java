package dev.permeate.launcher.imports;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class L5xImportTest {
    private static final String EXPORT = """
            <?xml version="1.0" encoding="UTF-8" standalone="yes"?>
            <RSLogix5000Content SchemaRevision="1.0" TargetType="Controller">
            <Controller Name="Plant">
            <DataTypes>
              <DataType Name="Vessel" Family="NoFamily"><Members>
                <Member Name="ZZZZZZZZZZVessel0" DataType="SINT" Dimension="0" Hidden="true"/>
                <Member Name="Full" DataType="BIT" Dimension="0" Hidden="false" Target="ZZZZZZZZZZVessel0" BitNumber="0"/>
                <Member Name="Level" DataType="REAL" Dimension="0" Hidden="false"><Description><![CDATA[Füllstand
                  in %]]></Description></Member>
              </Members></DataType>
            </DataTypes>
            <Tags>
              <Tag Name="Count" TagType="Base" DataType="DINT" ExternalAccess="Read/Write"/>
              <Tag Name="Tank" TagType="Base" DataType="Vessel" Dimensions="2"/>
              <Tag Name="Grid" TagType="Base" DataType="SINT" Dimensions="1 2"/>
              <Tag Name="Private" TagType="Base" DataType="DINT" ExternalAccess="None"/>
              <Tag Name="Bits" TagType="Base" DataType="BOOL" Dimensions="32"/>
              <Tag Name="Log" TagType="Base" DataType="REAL" Dimensions="50000"/>
              <Tag Name="Axis" TagType="Base" DataType="AXIS_SERVO"/>
              <Tag Name="Start" TagType="Alias" AliasFor="Local:1:I.Data.0"/>
            </Tags>
            <Programs><Program Name="Main"><Tags>
              <Tag Name="Depth" TagType="Alias" AliasFor="Tank[1].Level"/>
              <Tag Name="Delay" TagType="Base" DataType="TIMER"/>
            </Tags></Program></Programs>
            </Controller>
            </RSLogix5000Content>
            """;

    @TempDir
    Path folder;

    private Imported imported(String text, String... options) throws IOException {
        return Imported.from("l5x", Files.writeString(folder.resolve("plant.L5X"), text), options);
    }

    @Test
    void structuresAndArraysBecomeTheirValues() throws IOException {
        Imported imported = imported(EXPORT);

        assertThat(imported.tags().values())
                .allMatch(tag -> tag.write() == null)
                .map(tag -> tag.at() + " " + tag.type().text())
                .containsExactly(
                        "Count int32",
                        "Tank[0].Full bool",
                        "Tank[0].Level float32",
                        "Tank[1].Full bool",
                        "Tank[1].Level float32",
                        "Grid[0,0] int8",
                        "Grid[0,1] int8",
                        "Start bool",
                        "Program:Main.Delay.PRE int32",
                        "Program:Main.Delay.ACC int32",
                        "Program:Main.Delay.EN bool",
                        "Program:Main.Delay.TT bool",
                        "Program:Main.Delay.DN bool",
                        "Program:Main.Depth float32");
        assertThat(imported.tags().get("Tank_1_Level").description()).isEqualTo("Füllstand in %");
        assertThat(imported.err().lines()).hasSize(4).allMatch(line -> line.contains("is left out"));
        assertThat(imported(EXPORT, "--json").tags()).isEqualTo(imported.tags());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Tag Name,Address                                                    | not valid XML
            <html/>                                                             | no L5X export
            <!DOCTYPE a [<!ENTITY b "c">]><RSLogix5000Content>&b;</RSLogix5000Content> | DOCTYPE
            <RSLogix5000Content/>                                               | holds no
            """)
    void refuses(String text, String reason) throws IOException {
        assertThat(imported(text).err()).contains(reason);
    }

    @Test
    void aStructureThatHoldsItselfIsRefused() throws IOException {
        assertThat(imported(EXPORT.replace("Name=\"Level\" DataType=\"REAL\"", "Name=\"Level\" DataType=\"Vessel\""))
                        .err())
                .contains("nest more than 16");
    }

    @Test
    void theOptionsOfABrowseAreRefusedForAFile() throws IOException {
        assertThat(imported(EXPORT, "--include", "Tank*").err()).contains("--include is for opcua only");
    }
}
