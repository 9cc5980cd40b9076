package dev.permeate.gateway.rest.history;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Optional;

/** From a US unit of measure to its metric one. The console's {@code text/measures.ts} has the same table. */
enum Conversion {
    PRESSURE("PSI", "bar", 0, 0.0689475729, 1),
    FLOW("GPM", "L/min", 0, 3.785411784, 1),
    TEMPERATURE("°F", "°C", 32, 1 / 1.8, 1),
    VOLUME("gallons", "L", 0, 3.785411784, 0),
    FLOW_FOR_PRESSURE("GPM/PSI", "L/min/bar", 0, 3.785411784 / 0.0689475729, 3);

    private static final int PLACES = 6;

    private final String usUnit;
    private final String metricUnit;
    private final BigDecimal zero;
    private final BigDecimal factor;
    private final int placesInText;

    Conversion(String usUnit, String metricUnit, int zero, double factor, int placesInText) {
        this.usUnit = usUnit;
        this.metricUnit = metricUnit;
        this.zero = BigDecimal.valueOf(zero);
        this.factor = BigDecimal.valueOf(factor);
        this.placesInText = placesInText;
    }

    static Optional<Conversion> from(String usUnit) {
        return Arrays.stream(values())
                .filter(conversion -> conversion.usUnit.equals(usUnit))
                .findFirst();
    }

    String usUnit() {
        return usUnit;
    }

    String metricUnit() {
        return metricUnit;
    }

    BigDecimal apply(Number value) {
        return exact(new BigDecimal(value.toString()), false)
                .setScale(PLACES, RoundingMode.HALF_UP)
                .stripTrailingZeros();
    }

    /** @param isChange whether the figure is a difference, as in "rose by 9 °F" */
    String inText(BigDecimal figure, boolean isChange) {
        return exact(figure, isChange)
                .setScale(placesInText, RoundingMode.HALF_UP)
                .toPlainString();
    }

    private BigDecimal exact(BigDecimal value, boolean isChange) {
        return (isChange ? value : value.subtract(zero)).multiply(factor);
    }
}
