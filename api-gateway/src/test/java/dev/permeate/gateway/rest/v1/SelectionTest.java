package dev.permeate.gateway.rest.v1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.PlcAction.Range;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Table;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SelectionTest {
    private static final Profile PROFILE = ProfileLoader.builtIn(ProfileLoader.DEFAULT_ID);

    @Test
    void neighboursShareARequest() {
        Selection selection =
                new Selection(PROFILE, List.of("pressure", "outputs"), List.of("1017", "40017", "abc", "70000"));
        assertThat(selection.ranges())
                .containsExactly(new Range(Table.INPUT, 1003, 15), new Range(Table.HOLDING, 16, 6));

        answer(selection, range -> true);

        assertThat(selection.reads()).isEqualTo(2);
        assertThat(selection.found().outputs()).hasSize(6);
        assertThat(selection.found().sensors()).containsOnlyKeys("1003", "1007", "1008", "1017");
        assertThat(selection.found().sensors().get("1017").scaledValue()).isEqualTo(101.7);
    }

    @Test
    void aRefusedGapCostsNoValue() {
        Selection selection = new Selection(PROFILE, List.of("pressure"), List.of());
        answer(selection, range -> range.count() == 1 && range.address() != 1007);
        assertThat(selection.found().sensors()).containsOnlyKeys("1003", "1008");
    }

    @Test
    void anUnnamedRegisterMayBeAHoldingRegister() {
        Selection selection = new Selection(PROFILE, List.of(), List.of("71", "72"));
        answer(selection, range -> range.table() == Table.HOLDING);
        assertThat(selection.found().sensors().get("71")).isEqualTo(Entries.Sensor.unknown(71, 71));
    }

    @Test
    void aPlcThatRefusesEverythingEndsTheSelection() {
        Selection selection = new Selection(PROFILE, List.of("runtime"), List.of("1", "2"));
        answer(selection, range -> false);
        assertThat(selection.found()).isEqualTo(Groups.empty());
    }

    @Test
    void tooManyKeysAreRefused() {
        List<String> keys = IntStream.rangeClosed(0, Selection.MAX_ITEMS)
                .mapToObj(Integer::toString)
                .toList();
        assertThatThrownBy(() -> new Selection(PROFILE, List.of(), keys)).hasMessageContaining("64 keys");
    }

    /** As a PLC in which each register holds its own address. */
    private static void answer(Selection selection, Predicate<Range> readable) {
        for (int round = 1; !selection.ranges().isEmpty(); round++) {
            assertThat(round).isLessThanOrEqualTo(3);
            selection.accept(selection.ranges().stream()
                    .map(range -> readable.test(range)
                            ? new PlcReply.Registers(
                                    range.table(),
                                    range.address(),
                                    Status.GOOD,
                                    IntStream.range(range.address(), range.address() + range.count())
                                            .boxed()
                                            .toList())
                            : new PlcReply.Registers(
                                    range.table(), range.address(), Status.BAD_OUT_OF_RANGE, List.of()))
                    .toList());
        }
    }
}
