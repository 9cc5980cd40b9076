package dev.permeate.orchestrator.context;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Changed copies of lists. A state is never changed in place, so an input that throws leaves it as it was. */
public final class ImmutableLists {
    private ImmutableLists() {}

    public static <T> List<T> with(List<T> list, T item) {
        return Stream.concat(list.stream(), Stream.of(item)).toList();
    }

    public static <T> List<T> without(List<T> list, Predicate<T> unwanted) {
        return list.stream().filter(unwanted.negate()).toList();
    }

    public static <T> List<T> lastOf(List<T> list, int most) {
        return List.copyOf(list.subList(Math.max(0, list.size() - most), list.size()));
    }
}
