package dev.permeate.contracts.expression;

import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Conditions that are judged on a fresh read of the PLC. */
public final class Guards {
    private static final int MAX_CACHED = 1024;
    private static final Map<String, CelExpression> PARSED = new ConcurrentHashMap<>();

    private Guards() {}

    /**
     * Compiles a condition on a profile's tags and parameters. Its {@code names()} hold no derived tag, but the tags
     * behind it: reading those is enough to evaluate it.
     *
     * @throws IllegalArgumentException with the reason, if it is no such condition
     */
    public static Expression compile(Profile profile, String source) {
        if (PARSED.size() > MAX_CACHED) {
            PARSED.clear();
        }
        CelExpression condition = PARSED.computeIfAbsent(source, CelExpression::parse);
        if (!condition.watched().isEmpty()) {
            throw new IllegalArgumentException("seconds_unchanged is for alarms only");
        }
        ValueKind kind = condition.check(name -> kind(profile, name), reason -> {
            throw new IllegalArgumentException(reason);
        });
        if (!kind.fits(ValueKind.BOOL)) {
            throw new IllegalArgumentException("a guard must be true or false, not " + kind.description());
        }
        return expand(condition, profile.derived());
    }

    /**
     * Makes a condition compute the derived tags that it uses.
     *
     * @param derived each after those that it uses
     */
    public static Expression expand(Expression condition, Map<String, DerivedTag> derived) {
        if (condition.names().stream().noneMatch(derived::containsKey)) {
            return condition;
        }
        Set<String> names = new LinkedHashSet<>(condition.names());
        Deque<DerivedTag> needed = new ArrayDeque<>();
        List<DerivedTag> lastFirst = new ArrayList<>(derived.values());
        Collections.reverse(lastFirst);
        for (DerivedTag tag : lastFirst) {
            if (names.remove(tag.name())) {
                names.addAll(tag.expression().names());
                needed.addFirst(tag);
            }
        }
        return new Expanded(condition, List.copyOf(needed), Collections.unmodifiableSet(names));
    }

    private static ValueKind kind(Profile profile, String name) {
        Tag tag = profile.tags().get(name);
        if (tag != null) {
            return ValueKind.of(tag.type());
        }
        Object parameter = profile.parameters().get(name);
        if (parameter != null) {
            return ValueKind.ofValue(parameter);
        }
        if (profile.inputs().has(name)) {
            return ValueKind.NUMBER;
        }
        if (profile.derived().containsKey(name)) {
            return ValueKind.UNKNOWN;
        }
        throw new IllegalArgumentException("profile " + profile.id() + " has no tag or parameter '" + name + "'");
    }

    private record Expanded(Expression condition, List<DerivedTag> derived, Set<String> names) implements Expression {
        @Override
        public String source() {
            return condition.source();
        }

        @Override
        public Set<String> watched() {
            return Set.of();
        }

        @Override
        public @Nullable Object evaluate(Scope scope) {
            Map<String, Object> computed = new HashMap<>();
            Scope all = name -> computed.containsKey(name) ? computed.get(name) : scope.value(name);
            for (DerivedTag tag : derived) {
                Object value = Derivation.value(tag, all);
                if (value == null) {
                    return null;
                }
                computed.put(tag.name(), value);
            }
            return condition.evaluate(all);
        }
    }
}
