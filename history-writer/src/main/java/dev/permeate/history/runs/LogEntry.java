package dev.permeate.history.runs;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Operation;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row of the run log, as the reports and the key scans give it.
 *
 * @param ending null while it is under way
 */
record LogEntry(
        String id,
        LoggedRun.Source source,
        String user,
        String initiatedBy,
        long started,
        List<StepStart> steps,
        @Nullable LoggedEnding ending,
        @Nullable BigDecimal gallons,
        RunCauses causes) {

    static LogEntry of(RunReport report) {
        return reported(report, report.started(), report.steps(), report.ending());
    }

    static LogEntry reported(RunReport report, long started, List<StepStart> steps, @Nullable LoggedEnding ending) {
        return new LogEntry(
                report.id(),
                LoggedRun.Source.LIVE,
                report.user(),
                report.initiatedBy(),
                started,
                steps,
                ending,
                null,
                report.causes());
    }

    /** Its id follows from its start, so that building the log again gives the same one. */
    static LogEntry unreported(
            String unit, LoggedRun.Source source, long started, List<StepStart> steps, @Nullable LoggedEnding ending) {
        String id = unit + "-" + source.text() + "-" + started;
        return new LogEntry(
                id,
                source,
                Event.SYSTEM,
                Operation.Origin.EXTERNAL.text(),
                started,
                steps,
                ending,
                null,
                RunCauses.NONE);
    }

    /** When it ended, or the end of time. */
    long until() {
        return ending == null ? Long.MAX_VALUE : ending.time();
    }

    boolean covers(long time) {
        return time >= started && time <= until();
    }

    boolean overlaps(Span span) {
        return span.from() <= until() && span.to() > started;
    }

    LogEntry withGallons(@Nullable BigDecimal made) {
        return new LogEntry(id, source, user, initiatedBy, started, steps, ending, made, causes);
    }

    LogEntry withCauses(RunCauses known) {
        return new LogEntry(id, source, user, initiatedBy, started, steps, ending, gallons, known);
    }
}
