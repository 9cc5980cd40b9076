package dev.permeate.contracts.history;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The production of some units, in the order of their ids. It is in columns, since a year of days has very many rows.
 *
 * @param periods the rows that each unit has
 * @param next the id of the last unit, if others follow
 */
public record ProductionPage(
        List<Period> periods,
        List<UnitProduction> units,
        @Nullable String next) {
    /**
     * @param start its first day by the calendar
     * @param span the part of it that lies in the range
     */
    public record Period(LocalDate start, Span span) {}

    /**
     * Each array has an entry for each period. NaN stands for no figure.
     *
     * @param membraneChange in percent of the baseline
     */
    @SuppressWarnings(
            "ArrayRecordComponent") // Nothing compares them, and boxed numbers would take several times the memory.
    public record UnitProduction(
            String unit,
            String name,
            double[] gallons,
            double[] seconds,
            int[] runs,
            double[] tds,
            double[] membraneChange,
            int[] alarms,
            long[] outOfContactMs) {}
}
