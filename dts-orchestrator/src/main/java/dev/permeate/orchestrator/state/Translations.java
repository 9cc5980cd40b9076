package dev.permeate.orchestrator.state;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Translates values that may be absent, and lists. */
final class Translations {
    private Translations() {}

    static <T, R> @Nullable R maybe(@Nullable T value, Function<T, R> translate) {
        return value == null ? null : translate.apply(value);
    }

    static <T, R> List<R> each(List<T> values, Function<T, R> translate) {
        return values.isEmpty() ? List.of() : values.stream().map(translate).toList();
    }
}
