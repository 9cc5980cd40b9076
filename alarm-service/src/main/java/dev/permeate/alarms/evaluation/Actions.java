package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.condition.Outcome;
import dev.permeate.alarms.condition.Stimulus;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmReply;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Message;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out operators' actions, each at most once and never late. */
final class Actions {
    private static final int MAX_COMMENT = 2000;
    private static final int MAX_RESULTS = 100;
    private static final Duration RESULTS_KEPT = Duration.ofHours(1);

    private Actions() {}

    static Optional<ActionResult> earlier(List<ActionResult> actionResults, AlarmAction action) {
        return actionResults.stream()
                .filter(result -> result.id().equals(action.id()))
                .findAny();
    }

    static List<ActionResult> remember(List<ActionResult> actionResults, ActionResult result, Instant now) {
        Stream<ActionResult> kept = actionResults.stream()
                .skip(Math.max(0, actionResults.size() + 1 - MAX_RESULTS))
                .filter(old -> old.deadline().isAfter(now.minus(RESULTS_KEPT)));
        return Stream.concat(kept, Stream.of(result)).toList();
    }

    static ActionResult carryOut(RuleEvaluation evaluation, AlarmAction action, Instant unitTime, Instant now) {
        if (now.isAfter(action.deadline())) {
            return result(action, AlarmReply.EXPIRED, "The action arrived after its deadline and was not carried out");
        }
        int index = indexOf(evaluation.evaluated(), action.alarm());
        if (index < 0) {
            return result(action, AlarmReply.UNKNOWN_ALARM, "The unit has no such alarm");
        }
        String comment = unlessBlank(action.comment());
        if (comment == null && action.action() == AlarmAction.Kind.COMMENT) {
            return result(action, AlarmReply.BLANK_COMMENT, "The comment is blank");
        }
        if (comment != null && comment.codePointCount(0, comment.length()) > MAX_COMMENT) {
            return result(
                    action, AlarmReply.BLANK_COMMENT, "A comment may have " + MAX_COMMENT + " characters at most");
        }
        String eventId = unlessBlank(action.eventId());
        Long millis = action.shelveMillis();
        Stimulus.Action stimulus = new Stimulus.Action(
                action.action(),
                millis == null ? null : Duration.ofMillis(millis),
                eventId != null && !evaluation.evaluated().alarms().get(index).hadEvent(eventId));
        Outcome outcome = evaluation.act(index, stimulus, new Alarm.Cause(now, action.user(), comment), unitTime);
        return outcome instanceof Outcome.Refused refused
                ? result(action, refused.refusal().code(), refused.refusal().reason())
                : result(action, AlarmReply.GOOD, null);
    }

    static AlarmReply reply(EvaluatedAlarms evaluated, AlarmAction action, ActionResult result, Instant now) {
        int index = indexOf(evaluated, action.alarm());
        AlarmState state = index < 0 ? null : evaluated.alarms().get(index).state();
        return new AlarmReply(
                Message.VERSION, action.id(), action.unit(), now, result.result(), result.reason(), state);
    }

    private static int indexOf(EvaluatedAlarms evaluated, String alarm) {
        return evaluated.alarms().stream()
                .map(each -> each.state().id())
                .toList()
                .indexOf(alarm);
    }

    private static @Nullable String unlessBlank(@Nullable String text) {
        return text == null || text.isBlank() ? null : text;
    }

    private static ActionResult result(AlarmAction action, String result, @Nullable String reason) {
        return new ActionResult(action.id(), action.deadline(), result, reason);
    }
}
