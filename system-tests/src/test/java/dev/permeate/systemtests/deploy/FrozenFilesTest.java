package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each release wrote, or accepted, still opens. {@link UpgradeTest} has the parts that need running services. */
class FrozenFilesTest {
    private static final String RELEASES = "dev.permeate.systemtests.deploy.Release#all";

    @ParameterizedTest
    @MethodSource(RELEASES)
    void everyMessageIsReadWithNothingLostAndFitsItsSchema(Release release) throws UnreadableMessageException {
        Schemas schemas = new Schemas();
        List<Path> files = DeployFiles.under(release.file("topics"));
        assertThat(files).isNotEmpty();
        for (Path file : files) {
            for (TopicRecord record : release.records("topics/" + file.getFileName())) {
                Topic<?> topic = Topic.ALL.stream()
                        .filter(one -> one.name().equals(record.topic()))
                        .findFirst()
                        .orElseThrow();
                Message message = topic.read(record.toSend().value());

                assertThat(written(message)).isEqualTo(record.tree());
                assertThat(message.key()).isEqualTo(record.key());
                assertThat(schemas.faults(record)).as(record.value()).isEmpty();
                if (message instanceof Event event) {
                    assertThat(written(event.detailsAs(details(event.kind()))))
                            .isEqualTo(record.tree().get("details"));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void noReleasedMigrationHasBeenEdited(Release release) {
        assertThat(DeployFiles.under(Release.MIGRATIONS).stream().map(Release::checksum))
                .as("A database that has run a migration refuses an edited one. Add a new migration instead")
                .containsAll(release.text("migrations.sha256").lines().toList());
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theFleetFileAndItsProfilesMeanWhatTheyDid(Release release) {
        Fleet fleet = FleetLoader.load(release.file("files/fleet.yaml"));

        assertThat(fleet.defaultUnit()).isEqualTo("borealis");
        assertThat(fleet.units().values())
                .extracting(unit -> List.of(
                                unit.name(),
                                unit.host(),
                                unit.port(),
                                unit.unitId(),
                                unit.site(),
                                unit.scan(),
                                unit.timeout())
                        .toString())
                .containsExactly(
                        "[MY Aurora, plc.aurora.example, 5020, 2, aurora, PT0.5S, PT2S]",
                        "[borealis, plc.borealis.example, 502, 1, default, PT1S, PT3S]",
                        "[tank, plc.tank.example, 502, 1, default, PT1S, PT3S]");
        assertThat(fleet.units().get("aurora").parameters().get("tds_high").toString())
                .startsWith("450");
        assertThat(fleet.units().get("tank").profile().tags()).containsKeys("level", "fill", "pump", "total");
        assertThat(fleet.notifications())
                .extracting(NotificationTarget::minSeverity)
                .containsExactly(500, 1);
        assertThat(ProfileLoader.load(release.file("files/dts-watermaker.yaml"))
                        .tags()
                        .keySet())
                .isNotEmpty()
                .isSubsetOf(ProfileLoader.builtIn("dts-watermaker").tags().keySet());
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theAccessFilesTokenKeepsItsLimits(Release release) {
        assertThat(AccessLoader.load(release.file("files/access.yaml")).tokens().values())
                .singleElement()
                .satisfies(
                        token -> assertThat(token.grant()).isEqualTo(new Grant(Set.of(Role.READ), Set.of("aurora"))));
    }

    private static JsonNode written(Object value) {
        return TopicRecord.tree(new String(Json.write(value), StandardCharsets.UTF_8));
    }

    private static Class<? extends EventDetails> details(Event.Kind kind) {
        return switch (kind) {
            case ALARM -> EventDetails.AlarmChange.class;
            case COMMAND -> EventDetails.CommandChange.class;
            case WRITE -> EventDetails.Write.class;
            case MODE -> EventDetails.ModeChange.class;
            case LINK -> EventDetails.LinkChange.class;
            case RUN -> EventDetails.RunChange.class;
            case ACCESS -> EventDetails.Access.class;
            case NOTIFICATION -> EventDetails.NotificationChange.class;
            case FLEET -> EventDetails.FleetChange.class;
        };
    }
}
