package dev.permeate.contracts.profile;

import java.util.Map;
import java.util.Objects;

/** A number that a profile gives outright, or by naming a parameter that each unit may set. */
public sealed interface Amount {
    Amount ZERO = new Fixed(0);

    double of(Map<String, Object> parameters);

    record Fixed(double number) implements Amount {
        @Override
        public double of(Map<String, Object> parameters) {
            return number;
        }
    }

    record Parameter(String name) implements Amount {
        @Override
        public double of(Map<String, Object> parameters) {
            return ((Number) Objects.requireNonNull(parameters.get(name), name)).doubleValue();
        }
    }
}
