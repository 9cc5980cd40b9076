package dev.permeate.orchestrator.context;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Changed copies of lists. A state is never changed in place, so an input that throws leaves it as it was. */
public final class ImmutableLists {
    private ImmutableLists() {}

    public static <T> List<T> with(List<T> list, T item) {
        List<T> longer = new ArrayList<>(list);
        longer.add(item);
        return List.copyOf(longer);
    }

    public static <T> List<T> without(List<T> list, Predicate<T> unwanted) {
        return list.stream().filter(unwanted.negate()).toList();
    }

    public static <T> List<T> lastOf(List<T> list, int most) {
        return List.copyOf(list.subList(Math.max(0, list.size() - most), list.size()));
    }
}
