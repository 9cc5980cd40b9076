package dev.permeate.history.runs;

import dev.permeate.contracts.history.RunPage;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.SliceQuery;
import dev.permeate.history.database.StorableText;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;

/** Takes note of runs' events, and reads the log. */
@Singleton
public final class RunLog {
    private static final Logger LOG = Logger.getLogger(RunLog.class);

    private final HistoryDatabase database;
    private final LogWriter writer;

    private record RunName(String unit, String id) {}

    RunLog(HistoryDatabase database, LogWriter writer) {
        this.database = database;
        this.writer = writer;
    }

    /** Applies the run events among these, in the transaction that journals them. */
    public static Uni<Void> follow(List<Event> events) {
        Map<Event, RunChange> changes = changes(events);
        if (changes.isEmpty()) {
            return Steps.done();
        }
        List<String> ids = changes.values().stream()
                .map(change -> StorableText.storable(change.runId()))
                .distinct()
                .toList();
        return StoredReport.<StoredReport>list("runId in ?1", ids).chain(known -> {
            Map<RunName, StoredReport> runs = new LinkedHashMap<>();
            known.forEach(run -> runs.put(new RunName(run.unit, run.runId), run));
            changes.forEach((event, change) -> runs.computeIfAbsent(
                            new RunName(event.unit(), StorableText.storable(change.runId())),
                            name -> StoredReport.first(event, change))
                    .apply(event, change));
            return StoredReport.persist(runs.values());
        });
    }

    public Uni<RunPage> read(String unit, Slice slice) {
        Map<String, Object> parameters = new HashMap<>(Map.of("unit", unit));
        String hql = "unit = :unit and " + SliceQuery.hql(slice, "started", parameters);
        return writer.refresh(unit)
                .chain(() -> database.withEntities(
                        () -> SliceQuery.read(StoredRun.find(hql, parameters), slice.limit(), StoredRun::position)))
                .map(found ->
                        new RunPage(found.rows().stream().map(StoredRun::toRun).toList(), found.next()));
    }

    private static Map<Event, RunChange> changes(List<Event> events) {
        Map<Event, RunChange> changes = new LinkedHashMap<>();
        for (Event event : events) {
            if (event.kind() == Event.Kind.RUN) {
                try {
                    changes.put(event, event.detailsAs(RunChange.class));
                } catch (UnreadableMessageException e) {
                    LOG.warnf(
                            "Event %s is journalled, but is of no use to the run log: %s", event.id(), e.getMessage());
                }
            }
        }
        return changes;
    }
}
