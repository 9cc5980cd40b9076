package dev.permeate.gateway.opcua.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.opcua.node.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the reads that span many of history's pages with a plain search of the same values. */
class StoredValuesTest {
    private static final long BASE = 1_800_000_000_000L;
    private static final int LENGTH = 400_000;
    private static final int POINTS_ON_A_PAGE = 137;

    private final TreeSet<Long> times = new TreeSet<>();
    private final StoredValues values = new StoredValues(this::page, ValueType.INT64, 6000);

    /** Each value is its own time. */
    private ValuePage page(Span span, HistoryQuery.Buckets buckets, int limit, boolean newestFirst) {
        var within = times.subSet(span.from(), true, span.to(), false);
        List<Long> all = List.copyOf(newestFirst ? within.descendingSet() : within);
        int size = Math.min(all.size(), Math.min(limit, POINTS_ON_A_PAGE));
        List<ValuePage.Point> points = all.subList(0, size).stream()
                .map(time -> new ValuePage.Point(time, time, Status.GOOD, null))
                .toList();
        return new ValuePage(6000, Map.of("tag", points), size < all.size() ? all.get(size) : null);
    }

    private Random scatter(long seed) {
        Random random = new Random(seed);
        random.ints(2000, 0, LENGTH).forEach(offset -> times.add(BASE + offset));
        return random;
    }

    private static List<Object> all(HistoryPage<DataValue> first) {
        List<Object> found = new ArrayList<>();
        for (var page = first;
                page != null;
                page = page.rest() == null ? null : page.rest().get()) {
            page.entries().forEach(value -> found.add(value.value().value()));
        }
        return found;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theFirstAndLastOfAnySpanAreRightInWhateverOrderTheyAreAsked(long seed) {
        Random random = scatter(seed);
        for (int n = 0; n < 300; n++) {
            long from = BASE - 1000 + random.nextInt(LENGTH + 2000);
            Span span = new Span(from, from + 1 + random.nextInt(n % 2 == 0 ? 300 : 200_000));
            var within = times.subSet(span.from(), span.to());

            assertThat(values.first(span).map(ValuePage.Point::time))
                    .isEqualTo(within.stream().min(Long::compare));
            assertThat(values.last(span).map(ValuePage.Point::time))
                    .isEqualTo(within.stream().max(Long::compare));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void thePagesOfARawReadHoldEachValueAndBothBoundsOnceInEitherDirection(long seed) {
        Random random = scatter(seed);
        for (int n = 0; n < 20; n++) {
            long early = times.first() + random.nextInt(LENGTH / 4);
            long late = times.last() - random.nextInt(LENGTH / 4);
            var expected = times.subSet(times.floor(early), true, times.ceiling(late), true);
            boolean backwards = random.nextBoolean();
            var details = new ReadRawModifiedDetails(
                    false,
                    StoredValues.time(backwards ? late : early),
                    StoredValues.time(backwards ? early : late),
                    uint(20 + random.nextInt(400)),
                    true);

            assertThat(all(RawRead.begin(values, details)))
                    .isEqualTo(List.copyOf(backwards ? expected.descendingSet() : expected));
        }
    }
}
