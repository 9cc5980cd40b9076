package dev.permeate.gateway.rest.v2;

import static dev.permeate.gateway.application.live.TestFleet.rendered;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.gateway.application.live.TestFleet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfileViewTest {
    private final TestFleet test = new TestFleet();

    @Test
    void theBuiltInProfileFlushesLastAndCountsTenths() {
        JsonNode profile = profile();

        assertThat(profile.get("steps").findValuesAsText("flush")).containsExactly("false", "false", "false", "true");
        assertThat(profile.get("steps").findValuesAsText("timer_unit_ms")).containsExactly("100", "100", "null", "100");
        assertThat(profile.at("/runs/clean_at_percent").asDouble()).isEqualTo(10);
    }

    @Test
    void anotherProfileGivesItsOwnFlushTimerUnitAndThreshold(@TempDir Path folder) throws IOException {
        try (InputStream builtIn = Profile.class.getResourceAsStream("/profiles/dts-watermaker.yaml")) {
            Files.writeString(
                    folder.resolve("other.yaml"),
                    new String(builtIn.readAllBytes(), StandardCharsets.UTF_8)
                            .replace("id: dts-watermaker", "id: other")
                            .replace("flush: flush", "flush: none")
                            .replace("timer_unit: 100ms", "timer_unit: 2s")
                            .replace("clean_at: 10", "clean_at: 25"));
        }
        String fleet = "profiles: [other.yaml]\nunits: [{id: aurora, host: aurora.example, profile: other}]";
        test.fleet().configure(FleetLoader.load(Files.writeString(folder.resolve("fleet.yaml"), fleet)));

        JsonNode profile = profile();
        assertThat(profile.get("steps").findValuesAsText("flush")).containsOnly("false");
        assertThat(profile.at("/steps/0/timer_unit_ms").asInt()).isEqualTo(2000);
        assertThat(profile.at("/steps/0/seconds").asDouble()).isEqualTo(3600);
        assertThat(profile.at("/runs/clean_at_percent").asDouble()).isEqualTo(25);
    }

    private JsonNode profile() {
        return rendered(ProfileView.of(test.aurora().reading().unit()));
    }
}
