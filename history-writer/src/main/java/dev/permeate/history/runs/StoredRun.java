package dev.permeate.history.runs;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Slice;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A row of the run log, for reading. {@link LogWriter} writes them. */
@Entity
@Table(name = "run")
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
public class StoredRun extends PanacheEntityBase {
    @Id
    @Column(name = "key")
    Long serial;

    @Column(name = "id")
    String runId;

    String unit;

    @Column(name = "user_name")
    String userName;

    @Column(name = "initiated_by")
    String initiatedBy;

    Instant started;

    @Nullable
    Instant ended;

    @Column(name = "end_reason")
    @Nullable
    String endReason;

    @Column(name = "stopped_by")
    @Nullable
    String stoppedBy;

    @Column(name = "start_cause")
    @Nullable
    String startCause;

    @Column(name = "stop_cause")
    @Nullable
    String stopCause;

    String source;

    String steps;

    @Nullable
    Double gallons;

    @Column(name = "tds_min")
    @Nullable
    Double tdsMin;

    @Column(name = "tds_max")
    @Nullable
    Double tdsMax;

    @Column(name = "tds_mean")
    @Nullable
    Double tdsMean;

    @Column(name = "flow_per_psi")
    @Nullable
    Double flowPerPsi;

    Slice.Position position() {
        return new Slice.Position(started.toEpochMilli(), serial);
    }

    LoggedRun toRun() {
        List<StepStart> starts = StepStart.read(steps);
        List<LoggedRun.Step> timed = new ArrayList<>();
        for (int i = 0; i < starts.size(); i++) {
            StepStart step = starts.get(i);
            Instant end = i + 1 < starts.size() ? starts.get(i + 1).started() : ended;
            timed.add(new LoggedRun.Step(step.name(), step.started(), seconds(step.started(), end)));
        }
        LoggedRun.Tds tds =
                tdsMin == null || tdsMax == null || tdsMean == null ? null : new LoggedRun.Tds(tdsMin, tdsMax, tdsMean);
        LoggedRun.Source from = LoggedRun.Source.valueOf(source.toUpperCase(Locale.ROOT));
        return new LoggedRun(
                runId,
                unit,
                userName,
                initiatedBy,
                started,
                ended,
                from == LoggedRun.Source.COUNTER ? null : seconds(started, ended),
                endReason,
                stoppedBy,
                from,
                timed,
                gallons,
                tds,
                flowPerPsi,
                startCause,
                stopCause);
    }

    private static @Nullable Double seconds(Instant from, @Nullable Instant to) {
        return to == null ? null : Math.max(0, Duration.between(from, to).toMillis()) / 1000.0;
    }
}
