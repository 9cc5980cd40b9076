package dev.permeate.alarms.observation;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.AlarmRule;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the rules' expressions and messages the values of a unit's observation and parameters. */
public record ExpressionScope(UnitObservation observation, Map<String, Object> parameters) implements Scope {

    /** @param quality anything but Good means that the expression has no answer, and {@code holds} is false */
    public record Verdict(boolean holds, Status quality) {
        public static final Verdict YES = new Verdict(true, Status.GOOD);
        static final Verdict NO = new Verdict(false, Status.GOOD);

        public boolean known() {
            return quality == Status.GOOD;
        }
    }

    @Override
    public @Nullable Object value(String name) {
        Object value = observation.value(name);
        return value != null ? value : parameters.get(name);
    }

    @Override
    public double secondsUnchanged(String tag) {
        UnchangedValue unchanged = observation.unchanged().get(tag);
        return unchanged == null ? 0 : unchanged.atLeastSeconds();
    }

    public Verdict activates(AlarmRule rule) {
        return is(true, rule.when());
    }

    /** An alarm never clears while its cause is there, or overlapping expressions would raise it on every scan. */
    public Verdict clears(AlarmRule rule) {
        Verdict causeGone = is(false, rule.when());
        Expression clearWhen = rule.clearWhen();
        return clearWhen == null || !causeGone.holds() ? causeGone : is(true, clearWhen);
    }

    /**
     * Whether the expression has the expected result. After a gap in the scans {@code seconds_unchanged} is known only
     * as a range, and the result must then be the same at both ends of that range.
     */
    public Verdict is(boolean expected, Expression expression) {
        if (!(expression.evaluate(this) instanceof Boolean result)) {
            return new Verdict(false, fault(expression));
        }
        boolean holds = result == expected && (!inDoubt(expression) || result.equals(expression.evaluate(atMost())));
        return holds ? Verdict.YES : Verdict.NO;
    }

    private boolean inDoubt(Expression expression) {
        for (String tag : expression.watched()) {
            UnchangedValue unchanged = observation.unchanged().get(tag);
            if (unchanged != null && unchanged.atMostSeconds() > unchanged.atLeastSeconds()) {
                return true;
            }
        }
        return false;
    }

    private Scope atMost() {
        return new Scope() {
            @Override
            public @Nullable Object value(String name) {
                return ExpressionScope.this.value(name);
            }

            @Override
            public double secondsUnchanged(String tag) {
                UnchangedValue unchanged = observation.unchanged().get(tag);
                return unchanged == null ? 0 : unchanged.atMostSeconds();
            }
        };
    }

    /** The status of its first input without a value; if all have one, the expression itself failed. */
    private Status fault(Expression expression) {
        return Stream.concat(expression.names().stream(), expression.watched().stream())
                .filter(name -> value(name) == null)
                .min(Comparator.naturalOrder())
                .map(observation::fault)
                .orElse(Status.BAD_NO_DATA);
    }
}
