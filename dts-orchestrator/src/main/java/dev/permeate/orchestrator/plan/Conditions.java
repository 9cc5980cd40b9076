package dev.permeate.orchestrator.plan;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates a profile's conditions, and says which tags must be read for them. */
public final class Conditions {
    private Conditions() {}

    /** A condition that is absent, or whose values could not be read, does not hold. */
    public static boolean holds(@Nullable Expression condition, Scope scope) {
        return condition != null && Boolean.TRUE.equals(condition.evaluate(scope));
    }

    /**
     * The tags that the conditions name, together with those given. Never empty: where nothing needs reading, one tag
     * still shows that the PLC answers.
     */
    static List<String> tagsOf(Profile profile, List<@Nullable Expression> conditions, String... more) {
        Set<String> names = new TreeSet<>(List.of(more));
        conditions.forEach(condition -> names.addAll(condition == null ? Set.of() : condition.names()));
        names.removeIf(name -> !profile.tags().containsKey(name)
                && !profile.derived().containsKey(name)
                && !profile.inputs().has(name));
        if (!names.isEmpty()) {
            return List.copyOf(names);
        }
        return Stream.concat(profile.scanned().stream(), profile.tags().values().stream())
                .map(Tag::name)
                .limit(1)
                .toList();
    }
}
