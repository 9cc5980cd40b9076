package dev.permeate.history.runs;

import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.history.database.StorableText;
import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the events of a run have said so far, in whatever order they came. */
@Entity
@Table(name = "run_report")
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
public class StoredReport extends PanacheEntityBase {
    @Id
    @Column(name = "key")
    @GeneratedValue(generator = "run_key")
    @SequenceGenerator(name = "run_key", sequenceName = "run_key", allocationSize = 50)
    Long serial;

    @Version
    int revision;

    @Column(name = "id")
    String runId;

    String unit;

    @Column(name = "user_name")
    String userName;

    @Column(name = "initiated_by")
    String initiatedBy;

    Instant started;

    /** Until its {@code started} event comes, a run is taken to start with the earliest of the others. */
    @Column(name = "start_known")
    boolean startKnown;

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

    String steps = "[]";

    static StoredReport first(Event event, RunChange change) {
        StoredReport report = new StoredReport();
        report.runId = StorableText.storable(change.runId());
        report.unit = event.unit();
        report.userName = StorableText.storable(event.user());
        report.initiatedBy = change.initiatedBy().text();
        report.started = event.time().truncatedTo(ChronoUnit.MILLIS);
        return report;
    }

    void apply(Event event, RunChange change) {
        Instant time = event.time().truncatedTo(ChronoUnit.MILLIS);
        if (!startKnown && time.isBefore(started)) {
            started = time;
        }
        noteCauses(change);
        switch (change.phase()) {
            case STARTED -> {
                started = time;
                startKnown = true;
                userName = StorableText.storable(event.user());
                initiatedBy = change.initiatedBy().text();
            }
            case STEP ->
                addStep(new StepStart(StorableText.storable(Objects.requireNonNullElse(change.step(), "")), time));
            case ENDED -> {
                ended = time;
                endReason = change.reason() == null ? null : StorableText.storable(change.reason());
                stoppedBy = change.stoppedBy() == null ? null : StorableText.storable(change.stoppedBy());
            }
        }
    }

    /** The last event's cause counts, unless it knows of none: the flush's may have told what a lost end cannot. */
    private void noteCauses(RunChange change) {
        if (change.startCause() != null) {
            startCause = StorableText.storable(change.startCause());
        }
        String cause = change.stopCause();
        if (cause != null
                && !cause.equals(Causes.UNKNOWN)
                && (stopCause == null || change.phase() == RunChange.Phase.ENDED)) {
            stopCause = StorableText.storable(cause);
        }
    }

    private void addStep(StepStart step) {
        List<StepStart> all = new ArrayList<>(StepStart.read(steps));
        if (!all.contains(step)) {
            all.add(step);
            steps = StepStart.write(all);
        }
    }
}
