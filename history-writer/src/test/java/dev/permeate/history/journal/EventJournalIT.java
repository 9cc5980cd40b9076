package dev.permeate.history.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.AlarmStatistics;
import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.EventPage.JournalEntry;
import dev.permeate.contracts.history.HistoryFailure.Reason;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.Events;
import dev.permeate.contracts.history.HistoryQuery.Units;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Status;
import dev.permeate.history.fixture.HistoryFixture;
import dev.permeate.history.fixture.TestUnit;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class EventJournalIT extends HistoryFixture {
    private static final Set<Event.Kind> ALL_KINDS = EnumSet.allOf(Event.Kind.class);

    @Test
    void eventsOfTheSameInstantArePagedInEitherOrderWithNoGapOrRepeat() {
        List<Event> all = IntStream.range(0, 25)
                .mapToObj(n -> unit.linkUp("e" + n, START + n / 5))
                .toList();
        journal(all.subList(10, 20));
        journal(all);

        List<String> ids = new ArrayList<>(all.stream().map(Event::id).toList());
        assertThat(found(null, ALL_KINDS, "", new Slice(Span.ALL, false, null, 3)))
                .isEqualTo(ids);
        Collections.reverse(ids);
        assertThat(found(null, ALL_KINDS, "", new Slice(Span.ALL, true, null, 4)))
                .isEqualTo(ids);
    }

    @Test
    void eventsAreFilteredByUnitKindAndTime() {
        journal(List.of(
                unit.linkUp("link", START),
                alarm("alarm", START + 1, Change.ACTIVATED, null),
                new TestUnit("departed").linkUp("link", START + 2)));
        Slice ever = new Slice(Span.ALL, false, null, 10);
        String alarm = "alarm@" + (START + 1);

        assertThat(events()).map(JournalEntry::unit).containsExactly(unit.id(), unit.id(), "departed");
        assertThat(found(new Units(List.of(unit.id()), true), ALL_KINDS, "", ever))
                .containsExactly("link", alarm);
        assertThat(found(new Units(List.of("departed"), true), ALL_KINDS, "", ever))
                .containsExactly("link");
        assertThat(found(new Units(List.of("nobody"), false), ALL_KINDS, "", ever))
                .isEmpty();
        assertThat(found(new Units(List.of(), false), ALL_KINDS, "", ever)).isEmpty();
        assertThat(found(null, Set.of(Event.Kind.ALARM), "", ever)).containsExactly(alarm);
        assertThat(found(null, ALL_KINDS, "", new Slice(new Span(START + 1, START + 2), false, null, 10)))
                .containsExactly(alarm);
        assertThat(refusalOf(new Events(new Units(List.of("nobody"), true), ALL_KINDS, "", ever))
                        .reason())
                .isEqualTo(Reason.UNKNOWN_UNIT);
    }

    @Test
    void aSearchNeedsEveryWordInAnyCaseAndTakesThemAsText() {
        journal(List.of(
                alarm("a", START, Change.COMMENTED, "ØRN byttet filter"),
                alarm("b", START + 1, Change.COMMENTED, "100% sure: it's the filter"),
                unit.event("c", START + 2, "Mate", new EventDetails.LinkChange(Link.UP, null))));

        assertThat(search("FILTER")).containsExactly("a", "b");
        assertThat(search(" skipper\u00a0ørn ")).containsExactly("a");
        assertThat(search("mate happened " + unit.id())).containsExactly("c");
        assertThat(search("%")).containsExactly("b");
        assertThat(search("it's")).containsExactly("b");
        for (String absent : List.of("filter mate", "f_lter", "comment", "\0", "\\")) {
            assertThat(search(absent)).as(absent).isEmpty();
        }
    }

    @Test
    void aCommentThatPostgresCannotHoldDoesNotBreakTheView() {
        journal(List.of(alarm("x", START, Change.COMMENTED, "a\0b '; --")));
        assertThat(sql("select details ->> 'comment' from events")).containsExactly("a\uFFFDb '; --");
    }

    @Test
    void statisticsGiveTheRateTheMostFrequentAndTheLongestStanding() {
        List<Event> changes = new ArrayList<>(List.of(
                alarm("earlier", START - 2 * HOUR, Change.ACTIVATED, null),
                alarm("earlier", START + HOUR, Change.CLEARED, null),
                alarm("over", START - 20 * HOUR, Change.ACTIVATED, null),
                alarm("over", START - HOUR, Change.DISABLED, null),
                alarm("standing", START + HOUR, Change.ACTIVATED, null),
                alarm("standing", START + HOUR + 1, Change.ACKNOWLEDGED, null)));
        for (int n = 1; n <= 3; n++) {
            changes.add(alarm("chatter", START + n * MINUTE, Change.ACTIVATED, null));
            changes.add(alarm("chatter", START + n * MINUTE + n * SECOND, Change.CLEARED, null));
        }
        Collections.reverse(changes);
        journal(changes);

        Span range = new Span(START, START + 2 * HOUR);
        AlarmStatistics report = ask(new HistoryQuery.Alarms(null, range, 10), AlarmStatistics.class);
        assertThat(report.activations()).isEqualTo(4);
        assertThat(report.perHour()).isEqualTo(2);
        assertThat(report.peakPer10Minutes()).isEqualTo(3);
        assertThat(report.mostFrequent()).map(AlarmStatistics.Frequent::alarm).containsExactly("chatter", "standing");
        assertThat(report.longestStanding())
                .map(one -> one.alarm() + " " + one.seconds() + " " + one.active())
                .containsExactly("standing 255600.0 true", "earlier 10800.0 false", "chatter 3.0 false");

        AlarmStatistics ofNoUnit =
                ask(new HistoryQuery.Alarms(new Units(List.of(), false), range, 10), AlarmStatistics.class);
        assertThat(ofNoUnit.activations()).isZero();
        assertThat(ofNoUnit.longestStanding()).isEmpty();
    }

    private Event alarm(String id, long time, Change change, String comment) {
        AlarmState state = new AlarmState(
                id,
                unit.id(),
                null,
                true,
                change == Change.ACTIVATED,
                false,
                false,
                AlarmState.Shelving.UNSHELVED,
                null,
                false,
                true,
                Status.GOOD,
                500,
                "High",
                "",
                null,
                null,
                null,
                comment);
        return unit.event(id + "@" + time, time, "skipper", new AlarmChange(id, change, state, comment, false));
    }

    /** The first letter of each event's id. */
    private List<String> search(String words) {
        return found(null, ALL_KINDS, words, new Slice(Span.ALL, false, null, 1)).stream()
                .map(id -> id.substring(0, 1))
                .toList();
    }

    /** The ids on every page. */
    private List<String> found(Units units, Set<Event.Kind> kinds, String search, Slice slice) {
        EventPage page = ask(new Events(units, kinds, search, slice), EventPage.class);
        assertThat(page.events()).hasSizeLessThanOrEqualTo(slice.limit());
        List<String> ids =
                new ArrayList<>(page.events().stream().map(JournalEntry::id).toList());
        if (page.next() != null) {
            assertThat(page.next()).isNotEqualTo(slice.after());
            ids.addAll(found(units, kinds, search, slice.following(page.next())));
        }
        return ids;
    }
}
