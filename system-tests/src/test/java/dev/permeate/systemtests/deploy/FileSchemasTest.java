package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.load.YamlFile;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JSON Schemas for editors, against the loaders and the files that ship. */
class FileSchemasTest {
    private static final String SCHEMAS = "contracts/src/main/resources/schemas/";

    private static Set<?> faults(String schema, JsonNode file) {
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                .getSchema(SchemaLocation.of("classpath:schemas/" + schema))
                .validate(file);
    }

    @ParameterizedTest
    @CsvSource({
        "profile.json, contracts/src/main/resources/profiles/dts-watermaker.yaml",
        "profile.json, docs/examples/day-tank.yaml",
        "fleet.json, docs/examples/fleet.yaml",
        "fleet.json, deploy/fleet/fleet.yaml",
        "fleet.json, deploy/compose/simulated/fleet.yaml"
    })
    void theFilesThatShipFit(String schema, String file) {
        assertThat(faults(schema, YamlFile.read(DeployFiles.path(file)).tree())).isEmpty();
    }

    @Test
    void aSlipIsMarkedInAProfileWithinAFleetToo() {
        String fleet =
                "units: [{id: a, host: a.example, %s: 5s}]\nprofiles: [{id: own, extends: dts-watermaker, alarms: [{id: a, %s: 5}]}]";

        assertThat(faults(
                        "fleet.json",
                        YamlFile.parse("fleet", fleet.formatted("scan", "severity"))
                                .tree()))
                .isEmpty();
        assertThat(faults(
                                "fleet.json",
                                YamlFile.parse("fleet", fleet.formatted("scna", "severty"))
                                        .tree())
                        .toString())
                .contains("scna", "severty");
    }

    @Test
    void theSchemaHasEveryKeyOfAUnit() {
        assertThat(DeployFiles.yaml(DeployFiles.path(SCHEMAS + "fleet.json"))
                        .at("/definitions/unit/properties")
                        .fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(FleetLoader.UNIT_KEYS);
    }

    /** The loader lists the keys that it knows when it meets one that is like none of them, unless they are many. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fleet.json   |                                    | {?: 1}
            fleet.json   | /definitions/unit                  | {units: [{?: 1}]}
            fleet.json   | /definitions/target                | {notifications: [{?: 1}]}
            profile.json |                                    | {?: 1}
            profile.json | /definitions/tag                   | {tags: [{?: 1}]}
            profile.json | /definitions/alarm                 | {alarms: [{?: 1}]}
            profile.json | /definitions/sequence              | {sequences: [{?: 1}]}
            profile.json | /definitions/step                  | {sequences: [{steps: [{?: 1}]}]}
            profile.json | /definitions/runs                  | {runs: {?: 1}}
            profile.json | /definitions/runs/properties/log   | {runs: {log: {?: 1}}}
            profile.json | /definitions/maintenance           | {maintenance: [{?: 1}]}
            """)
    void aSchemaHasTheKeysThatTheLoaderKnows(String schema, String pointer, String file) {
        List<String> keys = DeployFiles.yaml(DeployFiles.path(SCHEMAS + schema))
                .at(Objects.toString(pointer, "") + "/properties")
                .propertyStream()
                .map(Map.Entry::getKey)
                .toList();
        Function<String, String> faultsWith = key -> {
            Function<String, ?> loader = schema.equals("fleet.json") ? FleetLoader::parse : ProfileLoader::parse;
            return String.valueOf(catchThrowable(() -> Objects.requireNonNull(loader.apply(file.replace("?", key)))));
        };

        assertThat(keys).isNotEmpty().noneMatch(key -> faultsWith.apply(key).contains("unknown key"));
        assertThat(faultsWith.apply("zzzzzzzzzz")).contains("unknown key");
        assertThat(DeployFiles.find("unknown key 'z+'; expected one of (.*)", faultsWith.apply("zzzzzzzzzz")))
                .allSatisfy(known -> assertThat(known.split(", ")).containsExactlyInAnyOrderElementsOf(keys));
    }
}
