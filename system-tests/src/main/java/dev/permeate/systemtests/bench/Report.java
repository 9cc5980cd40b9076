package dev.permeate.systemtests.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The table that the benchmark prints. */
final class Report {
    private static final List<String> HEADINGS = List.of("Measure", "Result", "Target", "");

    private final List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    private boolean failed;

    void note(String measure, String result) {
        rows.add(List.of(measure, result, "", ""));
    }

    /** @param format for one number, with its unit, such as {@code %.0f ms} */
    void check(String measure, double figure, String format, Target target) {
        check(measure, figure, format, target, "");
    }

    void check(String measure, double figure, String format, Target target, String remark) {
        boolean met = target.isMetBy(figure);
        failed |= !met && target.required();
        rows.add(List.of(
                measure,
                number(format, figure) + (remark.isEmpty() ? "" : " (" + remark + ")"),
                (target.required() ? "" : "aim: ")
                        + (target.ceiling() ? "<= " : ">= ")
                        + number(format, target.limit()),
                met ? "met" : "MISSED"));
    }

    /** Something that never came is a miss, even if it is fewer than one in a hundred. */
    void checkP99(String measure, Latencies latencies, double limitMillis) {
        double figure = latencies.percentile(Double.isInfinite(latencies.percentile(100)) ? 100 : 99);
        check(measure + ", p99", figure, "%.0f ms", Target.atMost(limitMillis), latencies.summary());
    }

    void broken(String part) {
        failed = true;
        rows.add(List.of(part, "did not finish", "", "MISSED"));
    }

    /** Whether a part broke, or a required target was missed. */
    boolean failed() {
        return failed;
    }

    static String number(String format, double figure) {
        return String.format(Locale.ROOT, format, figure);
    }

    String table() {
        int[] widths = new int[HEADINGS.size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        return rows.stream().map(row -> line(row, widths)).collect(Collectors.joining("\n"));
    }

    private static String line(List<String> row, int[] widths) {
        return IntStream.range(0, widths.length)
                .mapToObj(column -> row.get(column)
                        + " ".repeat(widths[column] - row.get(column).length()))
                .collect(Collectors.joining("  "))
                .stripTrailing();
    }
}
