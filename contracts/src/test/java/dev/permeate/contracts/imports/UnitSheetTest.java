package dev.permeate.contracts.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.YamlText;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnitSheetTest {
    private static final String CLEAN =
            "id,name,host,port,scan,unattended,parameters.tds_high\naurora,\"Fjörd, I\",a.example,502,1.5s,true,450.5\n";

    private static List<String> units(String text) {
        UnitSheet sheet = UnitSheet.read(text);
        assertThat(sheet.faults()).isEmpty();
        return sheet.rows().stream().map(row -> YamlText.flow(row.keys())).toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ID;Name;Host;Port;Scan;Unattended;PARAMETERS.TDS_HIGH\naurora;Fjörd, I;a.example;502;1,5s;WAHR;450,5\n",
                "sep=;\nOur fleet;;\n;;\nid;name;host;port;scan;unattended;parameters.tds_high;;\n\n aurora ;Fjörd, I;a.example;502;1.5s;TRUE;450.5;;\n;;;\n",
                "id\tname\thost\tport\tscan\tunattended\tparameters\naurora\tFjörd, I\ta.example\t502\t1.5s\tTrue\ttds_high: 450.5",
                CLEAN + "id,name,host,port,scan,unattended,parameters.tds_high\n"
            })
    void aSheetAsItIsReallySavedGivesTheSameUnits(String text) {
        assertThat(units(text)).isEqualTo(units(CLEAN)).hasSize(1);
    }

    @Test
    void listsAndMappingsFitInACellAndTextStaysText() {
        assertThat(units("""
                        id,Unit ID,name,path,stop_on,inputs.tank_level,nameplate.Serial number,site
                        007,2,=1+1,Pier 4 / Aft,"a, b","{unit: ""%""}",0042,
                        """))
                .containsExactly("{id: \"007\", unit_id: 2, name: \"=1+1\", path: [\"Pier 4\", Aft], stop_on: [a, b],"
                        + " inputs: {tank_level: {unit: \"%\"}}, nameplate: {\"Serial number\": \"0042\"}}");
    }

    @Test
    void aPointBeforeThreeDigitsIsRefusedWhereItMayMarkThousands() {
        assertThat(UnitSheet.read("id;parameters.tds_high\na;1.200").faults())
                .singleElement()
                .asString()
                .contains("write 1200 or 1.2000");
        assertThat(UnitSheet.read("id;parameters.tds_high\na;1.2000").faults()).isEmpty();
        assertThat(UnitSheet.read("id,parameters.tds_high\na,1.200").faults()).isEmpty();
    }

    @Test
    void eachFaultHasTheRowThatASpreadsheetShows() {
        UnitSheet sheet = UnitSheet.read("""
                id,name,parameters.tds_high
                a,"Two
                lines",1

                ,no id,
                a,again,
                b,thousands,"1,000"
                c,too,many,cells
                d,"open
                """);

        assertThat(sheet.rows()).extracting(UnitSheet.UnitRow::id).containsExactly("a");
        assertThat(sheet.faults())
                .map(fault -> fault.line() + " " + fault.reason())
                .zipSatisfy(
                        List.of(
                                "4 'id' is missing",
                                "5 id: duplicate 'a'; it is already used in row 2",
                                "6 parameters.tds_high: '1,000' may have thousands",
                                "7 this row has more cells",
                                "8 a quote"),
                        (fault, start) -> assertThat(fault).startsWith(start));
    }

    @Test
    void aHeaderThatCannotBeTrustedIsRefused() {
        Map.of(
                        "name,host\na,b",
                        "no header row",
                        "id,hots\na,b",
                        "unknown column 'hots'",
                        "id,host,Host\na,b,c",
                        "twice",
                        "id,host\n",
                        "no unit")
                .forEach((text, cause) ->
                        assertThat(UnitSheet.read(text).faults().toString()).contains(cause));
    }
}
