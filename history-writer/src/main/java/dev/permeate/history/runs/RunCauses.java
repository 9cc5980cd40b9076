package dev.permeate.history.runs;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the orchestrator says began and ended a run. Each is null where it does not say, or does not know. */
record RunCauses(@Nullable String start, @Nullable String stop) {
    static final RunCauses NONE = new RunCauses(null, null);

    /**
     * @param own the reports that began in the run, in order
     * @param ending those that may tell of its end, in order
     */
    static RunCauses of(List<RunReport> own, List<RunReport> ending) {
        String stop = ending.stream()
                .map(report -> report.causes().stop())
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later)
                .orElse(null);
        return new RunCauses(own.isEmpty() ? null : own.get(0).causes().start(), stop);
    }
}
