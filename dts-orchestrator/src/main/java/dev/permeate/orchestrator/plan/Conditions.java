package dev.permeate.orchestrator.plan;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates a profile's conditions, and says which tags must be read for them. */
public final class Conditions {
    private Conditions() {}

    /** A condition that is absent, or whose values could not be read, does not hold. */
    public static boolean holds(@Nullable Expression condition, Scope scope) {
        return condition != null && Boolean.TRUE.equals(condition.evaluate(scope));
    }

    static Stream<String> namesIn(@Nullable Expression condition) {
        return condition == null ? Stream.empty() : condition.names().stream();
    }

    /** Never empty: where nothing needs reading, one tag still shows that the PLC answers. */
    static List<String> tagsAmong(Profile profile, Stream<String> names) {
        List<String> tags = names.filter(name ->
                        profile.tags().containsKey(name) || profile.derived().containsKey(name))
                .distinct()
                .sorted()
                .toList();
        if (!tags.isEmpty()) {
            return tags;
        }
        return Stream.concat(profile.scanned().stream(), profile.tags().values().stream())
                .map(Tag::name)
                .limit(1)
                .toList();
    }
}
