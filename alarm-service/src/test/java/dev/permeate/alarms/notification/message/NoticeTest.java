package dev.permeate.alarms.notification.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.AlarmState.Shelving;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoticeTest {
    private static final Fleet FLEET = FleetLoader.parse("""
            units:
              - {id: aurora, name: MY Aurora, host: a.example}
              - {id: boreas, host: b.example}
            notifications:
              - {webhook: "https://hooks.example/password", min_severity: 700}
              - {webhook: "https://hooks.example/password", min_severity: 300, units: [aurora]}
              - {email: crew@boreas.example, units: [boreas]}
            """);

    @ParameterizedTest
    @CsvSource({
        "ACTIVATED,    true,  false, UNSHELVED, false, true",
        "ACTIVATED,    true,  false, TIMED,     false, false",
        "ACTIVATED,    true,  false, ONE_SHOT,  false, false",
        "ACTIVATED,    true,  false, UNSHELVED, true,  false",
        "UNSHELVED,    true,  false, UNSHELVED, false, true",
        "UNSHELVED,    true,  true,  UNSHELVED, false, false",
        "UNSHELVED,    false, false, UNSHELVED, false, false",
        "UNSHELVED,    true,  false, UNSHELVED, true,  false",
        "UNSUPPRESSED, true,  false, UNSHELVED, false, true",
        "COMMENTED,    true,  false, UNSHELVED, false, false",
        "CLEARED,      false, false, UNSHELVED, false, false"
    })
    void onlyAnAlarmThatComesIntoViewUnacknowledgedIsNews(
            Change change, boolean active, boolean acked, Shelving shelving, boolean suppressed, boolean news) {
        AlarmState state = Notices.state("high", 700, active, acked, shelving, suppressed);

        assertThat(Notice.isNews(new AlarmChange("high", change, state, null, false)))
                .isEqualTo(news);
    }

    /** The id names the consumer group, in which release 0.1.0 left each target's place. */
    @Test
    void aDestinationKeepsItsIdWhateverElseIsEdited() {
        Fleet edited = FleetLoader.parse("""
                units: [{id: aurora, host: a.example}]
                notifications:
                  - {webhook: "https://hooks.example/password", format: slack, headers: {X-Key: a}, repeat: 5m}
                  - {email: crew@boreas.example, after: 15m, on_clear: true}
                """);

        for (Fleet fleet : List.of(FLEET, edited)) {
            assertThat(Destination.of(fleet.notifications(), List.of()))
                    .map(Destination::id)
                    .as("what sha256sum gives for the addresses")
                    .containsExactly("2cff4b204f68c65e", "88003973956b288f");
        }
    }

    @Test
    void twoChatsOrTwoFormatsAtOneAddressAreTwoDestinations() {
        Fleet fleet = FleetLoader.parse("""
                units: [{id: aurora, host: a.example}]
                notifications:
                  - {webhook: "https://bots.example", format: telegram, token: "1:a", chat_id: 1}
                  - {webhook: "https://bots.example", format: telegram, token: "1:a", chat_id: 2}
                  - {webhook: "https://hooks.example/a"}
                  - {webhook: "https://hooks.example/a", format: slack}
                """);

        assertThat(Destination.of(fleet.notifications(), List.of()))
                .map(Destination::format)
                .containsExactly("telegram", "telegram", "json", "slack");
    }

    @Test
    void entriesForOneAddressAreOneDestinationThatWantsWhatAnyOfThemDoes() {
        List<Destination> destinations = Destination.of(FLEET.notifications(), List.of());

        assertThat(destinations).hasSize(2);
        assertThat(destinations.get(0).schedulesFor(Notices.notice(1, 300))).isNotEmpty();
        assertThat(destinations.get(0).schedulesFor(Notices.notice(1, 299))).isEmpty();
        assertThat(destinations.get(1).schedulesFor(Notices.notice(1, 1000))).isEmpty();
        assertThat(destinations.get(0).label()).contains("hooks.example").doesNotContain("password");
    }

    @Test
    void aTargetThatLeavesTheFileWithItsUnitStillHearsOfTheRemovalAndOfNothingElse() {
        Fleet edited = FleetLoader.parse("units: [{id: aurora, host: a.example}]");

        List<Destination> left = Destination.of(edited.notifications(), Destination.orphanedBy(FLEET, edited));

        assertThat(left).map(Destination::label).containsExactly("mail to crew@boreas.example");
        assertThat(left.get(0).schedulesFor(urgent("boreas", "unit_removed"))).isNotEmpty();
        assertThat(left.get(0).schedulesFor(urgent("boreas", "high"))).isEmpty();
        assertThat(left.get(0).schedulesFor(urgent("aurora", "unit_removed"))).isEmpty();
    }

    @Test
    void aLostStateIsToldAtOnceEvenToATargetThatWaitsSinceItsAlarmNeverStands() {
        Fleet waiting = FleetLoader.parse(
                "units: [{id: aurora, host: a.example}]\nnotifications: [{webhook: 'https://a.example/', after: 5m}]");

        Destination later = Destination.of(waiting.notifications(), List.of()).get(0);

        assertThat(later.schedulesFor(urgent("aurora", "alarm_state_lost")))
                .singleElement()
                .matches(schedule -> schedule.after().isZero());
    }

    private static Notice urgent(String unit, String alarm) {
        return new Notice("e1", unit, unit, alarm, Change.ACTIVATED, 900, Notices.START, "", "");
    }
}
