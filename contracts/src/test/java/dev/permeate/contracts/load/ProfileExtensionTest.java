package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.profile.ParameterLimits;
import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProfileExtensionTest {
    private static final Profile BUILT_IN = ProfileLoader.builtIn(ProfileLoader.DEFAULT_ID);

    private static Profile extended(String more) {
        return ProfileLoader.parse("id: own\nextends: dts-watermaker\n" + more);
    }

    @Test
    void oneMoreAlarmIsFiveLinesAndAllElseIsInherited() {
        Profile own = extended("alarms:\n  - id: cold\n    when: water_temperature < 40\n");

        assertThat(own.id()).isEqualTo("own");
        assertThat(own.alarms()).hasSize(BUILT_IN.alarms().size() + 1).containsAll(BUILT_IN.alarms());
        assertThat(List.of(own.tags(), own.sequences(), own.runs(), own.maintenance(), own.parameters()))
                .isEqualTo(List.of(
                        BUILT_IN.tags(),
                        BUILT_IN.sequences(),
                        BUILT_IN.runs(),
                        BUILT_IN.maintenance(),
                        BUILT_IN.parameters()));
    }

    @Test
    void anEntryOfTheSameNameChangesOnlyTheKeysThatItGives() {
        Profile own = extended("""
                parameters: {tds_high: 400, tds_delay: {max: 5m}, pressure_high: {max: 1000}}
                tags: [{name: feed_pressure, label: Inlet}]
                alarms: [{id: tds_high, severity: 999}]
                runs: {membrane: {clean_at: 20}}
                """);

        assertThat(own.parameters()).containsEntry("tds_high", 400L).containsEntry("tds_delay", Duration.ofSeconds(30));
        assertThat(Stream.of("tds_high", "tds_delay", "pressure_high").map(own::limitsOf))
                .containsExactly(
                        new ParameterLimits(0L, 5000L),
                        new ParameterLimits(null, Duration.ofMinutes(5)),
                        new ParameterLimits(0L, 1000L));
        assertThat(own.tags().get("feed_pressure").label()).isEqualTo("Inlet");
        assertThat(own.tags().get("feed_pressure").address())
                .isEqualTo(BUILT_IN.tags().get("feed_pressure").address());
        assertThat(own.alarms().get(0).severity()).isEqualTo(999);
        assertThat(own.alarms().get(0).message())
                .isEqualTo(BUILT_IN.alarms().get(0).message());
        assertThat(own.runs().membrane().cleanAtPercent()).isEqualTo(20);
    }

    @Test
    void aCommandsSequencesAreReplacedTogether() {
        Profile own = extended("sequences: [{command: stop, steps: [{write: mode, value: 8}]}]");

        assertThat(own.sequences())
                .filteredOn(sequence -> sequence.command().equals("stop"))
                .hasSize(1);
        assertThat(own.commands()).containsExactlyInAnyOrderElementsOf(BUILT_IN.commands());
    }

    @Test
    void aProfileMayExtendAnotherOfItsFleetInAnyOrder() {
        Fleet fleet = FleetLoader.parse("""
                profiles:
                  - {id: second, extends: first, parameters: {water_hot: 100}}
                  - {id: first, extends: dts-watermaker, parameters: {tds_high: 300}}
                units: [{id: a, host: a.example, profile: second}]
                """);

        assertThat(fleet.units().get("a").parameters())
                .containsEntry("tds_high", 300L)
                .containsEntry("water_hot", 100L);
    }

    @Test
    void faultsNameTheirCauseAtTheProfilesOwnLine() {
        Map.of(
                        "id: a\nextends: dts", "profile:2: extends: unknown profile 'dts'",
                        "extends: dts-watermaker", "'id' is missing",
                        "id: a\nextends: dts-watermaker\nalarms:\n  - {id: b, when: nothing > 1}",
                                "profile:4: when: unknown tag",
                        "id: a\nextends: dts-watermaker\nalarms: [{id: tds_high}, {id: tds_high, when: link_up}]",
                                "duplicate",
                        "id: a\nextends: dts-watermaker\nparameters: {tds_high: 9000}", "expected 0 to 5000, not 9000",
                        "id: a\nextends: dts-watermaker\nparameters: {diverted_when: {min: 1}}",
                                "only a number or a duration")
                .forEach((yaml, fault) ->
                        assertThatThrownBy(() -> ProfileLoader.parse(yaml)).hasMessageContaining(fault));
        assertThatThrownBy(() -> FleetLoader.parse("units: []\nprofiles: [{id: a, extends: b}, {id: b, extends: a}]"))
                .hasMessageContaining("in a circle");
    }

    @Test
    void aFileIsHeldToTheLimitsOfItsOwnProfilesButNotToThoseOfTheBuiltInOne() {
        String fleet =
                "profiles: [{id: own, extends: dts-watermaker}]\nunits: [{id: a, host: a.example, profile: %s, parameters: {tds_high: -1}}]";

        assertThat(FleetLoader.parse(fleet.formatted("dts-watermaker"))
                        .units()
                        .get("a")
                        .parameters())
                .containsEntry("tds_high", -1L);
        assertThatThrownBy(() -> FleetLoader.parse(fleet.formatted("own")))
                .hasMessageContaining("tds_high: expected 0 to 5000, not -1");
    }
}
