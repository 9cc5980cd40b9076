package dev.permeate.contracts.load;

import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Guards;
import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.ProfileInputs;
import dev.permeate.contracts.profile.Tag;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The tags and parameters of the profile being read, and the checks on whatever refers to them. */
final class ProfileNames {
    private static final int MAX_NAME = 128;
    private static final Set<String> FACTS =
            Set.of(AlarmRule.LINK_UP, AlarmRule.STOP_WAITING, AlarmRule.COMMAND_FAILED);

    /** Where an expression stands decides what it may see. */
    enum Use {
        DERIVED_TAG,
        ALARM,
        GUARD
    }

    private final UniqueNames unique = new UniqueNames();
    private final Map<String, ValueKind> kinds = new LinkedHashMap<>();
    private final Map<String, Object> parameters = new LinkedHashMap<>();
    private final Map<String, Tag> tags = new LinkedHashMap<>();
    private final Map<String, DerivedTag> derived = new LinkedHashMap<>();
    private final Map<String, ProfileInputs.Declared> declaredInputs = new LinkedHashMap<>();
    private final Set<String> assumedInputs = new LinkedHashSet<>();
    private final Set<String> unitInputs;

    /** @param unitInputs the names that the fleet's units give to inputs; none for a profile on its own */
    ProfileNames(Set<String> unitInputs) {
        this.unitInputs = unitInputs;
    }

    static boolean isName(String name) {
        return CelExpression.canName(name) && name.length() <= MAX_NAME && !FACTS.contains(name);
    }

    /** Notes a fault unless a tag, parameter or input may have this name. */
    static boolean checkName(String name, YamlValue where) {
        if (!isName(name)) {
            where.fault(Spelling.quote(name) + " cannot be a name: use up to " + MAX_NAME
                    + " letters, digits and _, with no digit first, and no reserved word such as 'in' or 'link_up'");
            return false;
        }
        return true;
    }

    /** Declares a name. If its entry turns out to be faulty, whatever refers to the name is given no further fault. */
    boolean declare(String name, YamlValue where) {
        if (!checkName(name, where)) {
            return false;
        }
        kinds.putIfAbsent(name, ValueKind.UNKNOWN);
        return unique.claim(name, where);
    }

    void addParameter(String name, Object value) {
        parameters.put(name, value);
        kinds.put(name, ValueKind.ofValue(value));
    }

    void add(Tag tag) {
        tags.put(tag.name(), tag);
        kinds.put(tag.name(), ValueKind.of(tag.type()));
    }

    void add(DerivedTag tag, ValueKind kind) {
        derived.put(tag.name(), tag);
        kinds.put(tag.name(), kind);
    }

    void addInput(String name, ProfileInputs.Declared input) {
        declaredInputs.put(name, input);
        kinds.put(name, ValueKind.NUMBER);
    }

    /** A view, which goes on to show the inputs that later expressions name. */
    ProfileInputs inputs() {
        return new ProfileInputs(
                Collections.unmodifiableMap(declaredInputs), Collections.unmodifiableSet(assumedInputs));
    }

    Map<String, Object> parameters() {
        return Collections.unmodifiableMap(parameters);
    }

    Map<String, Tag> tags() {
        return Collections.unmodifiableMap(tags);
    }

    Map<String, DerivedTag> derived() {
        return Collections.unmodifiableMap(derived);
    }

    /** Reads a condition that is judged on each snapshot. */
    Optional<Expression> alarmCondition(YamlValue value) {
        return condition(value, Use.ALARM);
    }

    /** Reads a condition that is judged on a fresh read. */
    Optional<Expression> guard(YamlValue value) {
        return condition(value, Use.GUARD).map(condition -> Guards.expand(condition, derived));
    }

    /** Notes all that is wrong with an expression, and returns the kind of its result. */
    ValueKind check(CelExpression expression, YamlValue where, Use use) {
        for (String tag : expression.watched()) {
            if (use != Use.ALARM) {
                where.fault("seconds_unchanged is for alarms only");
            } else if (parameters.containsKey(tag) || FACTS.contains(tag)) {
                where.fault("seconds_unchanged takes a tag, and '" + tag + "' is none");
            }
        }
        return expression.check(name -> kind(name, where, use), where::fault);
    }

    /** Notes a fault unless the name has a value where it is used. */
    ValueKind kind(String name, YamlValue where, Use use) {
        if (FACTS.contains(name)) {
            if (use != Use.ALARM) {
                where.fault("'" + name + "' is for alarms only");
            }
            return ValueKind.BOOL;
        }
        Tag tag = tags.get(name);
        if (tag != null && !tag.scan() && use != Use.GUARD) {
            where.fault("'" + name + "' has 'scan: false', so it has no value here");
        }
        if (!kinds.containsKey(name) && unitInputs.contains(name)) {
            assumedInputs.add(name);
            kinds.put(name, ValueKind.NUMBER);
        }
        if (!kinds.containsKey(name)) {
            String hint = where.hint(name, kinds.keySet());
            where.fault("unknown tag or parameter " + Spelling.quote(name) + hint
                    + (hint.endsWith("?") ? "" : "; if it is an input, declare it under 'inputs'"));
        }
        return kinds.getOrDefault(name, ValueKind.UNKNOWN);
    }

    /** Reads the name of a tag in the PLC. */
    Optional<Tag> plcTag(YamlValue value) {
        return value.text().map(name -> {
            if (derived.containsKey(name) || parameters.containsKey(name) || inputs().has(name)) {
                value.fault("'" + name + "' is not a tag in the PLC");
            } else if (!kinds.containsKey(name)) {
                value.fault("unknown tag " + Spelling.quote(name) + value.hint(name, tags.keySet()));
            }
            return tags.get(name);
        });
    }

    /** Reads the name of a scanned or derived tag. */
    Optional<String> liveTag(YamlValue value, ValueKind expected) {
        Optional<String> tag = value.text();
        tag.ifPresent(name -> {
            if (parameters.containsKey(name)
                    || !kind(name, value, Use.DERIVED_TAG).fits(expected)) {
                value.fault("'" + name + "' is not a tag that holds " + expected.description());
            }
        });
        return tag;
    }

    private Optional<Expression> condition(YamlValue value, Use use) {
        return value.parsed(CelExpression::parse).map(expression -> {
            ValueKind kind = check(expression, value, use);
            if (!kind.fits(ValueKind.BOOL)) {
                value.fault("a condition must be true or false, but this is " + kind.description());
            }
            return expression;
        });
    }
}
