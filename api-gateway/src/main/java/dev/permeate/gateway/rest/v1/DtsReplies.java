package dev.permeate.gateway.rest.v1;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitActivity;
import dev.permeate.gateway.application.live.UnitReading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The v1 replies that say what a watermaker is doing. */
final class DtsReplies {
    private static final int COMPLETE = 100;

    record LastError(String message, @Nullable String timestamp) {}

    record Change(
            int previousValue, int newValue, @Nullable String changeTime, String changeType, boolean externalChange) {
        static Change of(EventDetails.ModeChange change) {
            return new Change(
                    change.from(), change.to(), Envelopes.time(change.time()), V1Layout.V1.changeType(change), true);
        }
    }

    record TimerInfo(
            @Nullable Integer currentMode,
            @Nullable Integer timerAddress,
            int timerProgress,
            @Nullable Long rawTimerValue,
            boolean timerActive,
            @Nullable String lastUpdated) {}

    record Task(
            String status,
            @Nullable String operationType,
            @Nullable String operationId,
            @Nullable String taskId,
            @Nullable String currentStep,
            @Nullable String screenDescription,
            Map<String, String> screenDescriptions,
            int progressPercent,
            @Nullable String startTime,
            @Nullable String endTime,
            Operation.@Nullable Origin initiatedBy,
            boolean externalOrigin,
            @Nullable Integer currentMode,
            @Nullable Integer targetMode,
            List<String> stepsCompleted,
            @Nullable LastError lastError,
            List<Change> externalChanges,
            boolean isRunning,
            boolean isComplete,
            @Nullable String note,
            boolean externalStop,
            TimerInfo timerInfo) {}

    record StatusReply(Task operation, Task task, Task latestTask, String timestamp) {}

    record StepProgress(
            @Nullable Integer currentMode,
            boolean timerBasedProgress,
            @Nullable Integer timerAddress,
            @Nullable Long currentTimerValue,
            int progressPercent,
            String timestamp) {}

    record Monitor(@Nullable Integer currentValue, @Nullable String lastChangeTime, boolean monitoringActive) {}

    record RunningTasks(int total, List<Task> apiInitiated, List<Task> externallyInitiated) {}

    record MonitorReply(
            @JsonProperty("r1000_monitor") Monitor monitor,
            List<ErrorList.Entry> recentChanges,
            RunningTasks runningTasks,
            List<Task> affectedTasks,
            Map<String, String> changeClassifications,
            String timestamp) {}

    record Conflict(
            @Nullable String currentOperation, @Nullable String currentStep) {}

    private final UnitReading reading;
    private final RunModel runs;
    private final @Nullable Operation operation;

    DtsReplies(LiveUnit unit) {
        this.reading = unit.reading();
        this.runs = Objects.requireNonNull(reading.unit().profile().runs());
        this.operation = unit.operation();
    }

    StatusReply status(String now) {
        Task task = task();
        return new StatusReply(task, task, task, now);
    }

    StepProgress stepProgress(String now) {
        TimerInfo timer = timer();
        return new StepProgress(
                timer.currentMode(),
                timer.rawTimerValue() != null,
                timer.timerAddress(),
                timer.rawTimerValue(),
                timer.timerProgress(),
                now);
    }

    MonitorReply monitor(String now) {
        Task task = task();
        List<Task> running = task.isRunning() ? List.of(task) : List.of();
        Map<String, String> classes = new LinkedHashMap<>();
        for (RunModel.ChangeClass change : runs.changes()) {
            classes.put(change.name(), "From " + new TreeSet<>(change.from()) + " to " + new TreeSet<>(change.to()));
        }
        classes.put("Mode_Change", "Any other change");
        String lastChange = operation == null ? null : Envelopes.time(operation.modeSince());
        return new MonitorReply(
                new Monitor(reading.mode(), lastChange, reading.link() == Link.UP),
                changes().stream().map(ErrorList.Entry::of).toList(),
                new RunningTasks(
                        running.size(),
                        task.externalOrigin() ? List.of() : running,
                        task.externalOrigin() ? running : List.of()),
                task.externalChanges().isEmpty() ? List.of() : running,
                classes,
                now);
    }

    static Conflict conflict(UnitActivity unit) {
        Operation.Activity activity =
                unit.operation() == null ? null : unit.operation().activity();
        return activity != null && activity.status() == Operation.Activity.Phase.RUNNING
                ? new Conflict(type(activity), step(activity, unit))
                : new Conflict(null, null);
    }

    private static String type(Operation.Activity activity) {
        return activity.command() == null ? "external_monitoring" : "dts_" + activity.command();
    }

    private Task task() {
        Operation.Activity activity = operation == null ? null : operation.activity();
        TimerInfo timer = timer();
        Map<String, String> screens = V1Layout.V1.screens();
        if (activity == null) {
            return new Task(
                    "idle",
                    null,
                    null,
                    null,
                    null,
                    null,
                    screens,
                    0,
                    null,
                    null,
                    null,
                    false,
                    reading.mode(),
                    null,
                    List.of(),
                    null,
                    List.of(),
                    false,
                    false,
                    null,
                    false,
                    timer);
        }
        boolean running = activity.status() == Operation.Activity.Phase.RUNNING;
        boolean completed = activity.status() == Operation.Activity.Phase.COMPLETED;
        String step = completed
                ? V1Layout.V1.steps().get(runs.idle().get(0))
                : step(activity, new UnitActivity(reading.unit().profile(), reading.mode(), operation));
        String error = activity.error();
        boolean external = activity.initiatedBy() == Operation.Origin.EXTERNAL;
        return new Task(
                activity.status().text(),
                type(activity),
                activity.id(),
                activity.id(),
                step,
                step == null ? null : screens.getOrDefault(step, step),
                screens,
                completed ? COMPLETE : running ? timer.timerProgress() : 0,
                Envelopes.time(activity.started()),
                Envelopes.time(activity.ended()),
                activity.initiatedBy(),
                external,
                reading.mode(),
                activity.targetMode(),
                activity.stepsCompleted(),
                error == null ? null : new LastError(error, Envelopes.time(activity.errorTime())),
                changesOf(activity).stream().map(Change::of).toList(),
                running,
                !running,
                activity.note() == null && external ? "Started at the panel" : activity.note(),
                activity.externalStop(),
                timer);
    }

    /** The sequence's step if it has one, else the mode's. If the panel shows some other screen, it is the run's step. */
    private static @Nullable String step(Operation.Activity activity, UnitActivity unit) {
        Operation operation = unit.operation();
        RunModel runs = Objects.requireNonNull(unit.profile().runs());
        if (activity.step() != null || operation == null || activity.status() != Operation.Activity.Phase.RUNNING) {
            return activity.step();
        }
        Integer mode = unit.mode() != null ? unit.mode() : operation.mode();
        Operation.Run run = operation.run();
        // A scan can show standby a moment before the orchestrator ends the run. The step must not say so yet.
        if (mode != null && !runs.idle().contains(mode) && V1Layout.V1.steps().containsKey(mode)) {
            return V1Layout.V1.steps().get(mode);
        }
        return runs.steps().stream()
                .filter(step -> run != null && step.name().equals(run.step()))
                .findFirst()
                .map(step -> V1Layout.V1.steps().get(step.mode()))
                .orElse(null);
    }

    private TimerInfo timer() {
        Integer mode = reading.mode();
        RunStep step = mode == null ? null : runs.step(mode).orElse(null);
        Tag tag = step == null || step.timer() == null
                ? null
                : reading.unit().profile().tags().get(step.timer());
        Long value = tag == null ? null : reading.whole(tag.name());
        return new TimerInfo(
                mode,
                tag == null ? null : tag.address(),
                step == null || value == null ? 0 : step.progress(value),
                value,
                value != null && value > 0 && value != V1Layout.V1.timerIdle(),
                Envelopes.time(reading.time()));
    }

    private List<EventDetails.ModeChange> changes() {
        return operation == null ? List.of() : operation.externalChanges();
    }

    /** The changes made while it ran. A run from the panel also gets the change to the requested mode that began it. */
    private List<EventDetails.ModeChange> changesOf(Operation.Activity activity) {
        List<EventDetails.ModeChange> own = new ArrayList<>();
        Instant ended = activity.ended();
        for (EventDetails.ModeChange change : changes()) {
            if (change.time().isBefore(activity.started())) {
                own.clear();
                if (activity.initiatedBy() == Operation.Origin.EXTERNAL && change.to() == runs.requested()) {
                    own.add(change);
                }
            } else if (ended == null || !change.time().isAfter(ended)) {
                own.add(change);
            }
        }
        return own;
    }
}
