package dev.permeate.contracts.load;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a value that is either in the file, under its key, or in the variable that the key with {@code _env} names. */
final class SecretReader {
    static final Pattern VARIABLE = Pattern.compile("[A-Za-z_]\\w*");

    private final @Nullable Map<String, String> environment;

    /** @param environment null to check the variables' names without looking them up */
    SecretReader(@Nullable Map<String, String> environment) {
        this.environment = environment;
    }

    static boolean isGiven(YamlMapping entry, String key) {
        return entry.has(key) || entry.has(key + "_env");
    }

    /** @param parser throws IllegalArgumentException with a reason that does not quote the value */
    <T> Optional<T> read(YamlMapping entry, String key, Function<String, T> parser) {
        if (entry.has(key)) {
            entry.forbid("give either '" + key + "' or '" + key + "_env'", key + "_env");
            YamlValue value = entry.get(key);
            // A sealed secret was checked before it was sealed, and is checked again by the service that opens it.
            return value.text()
                    .filter(text -> !SealedText.isSealed(text))
                    .flatMap(text -> text.isEmpty() ? value.refuse("it is empty") : value.parsed(parser));
        }
        return lookUp(entry.get(key + "_env"), parser);
    }

    <T> Optional<T> lookUp(YamlValue variable, Function<String, T> parser) {
        String name =
                variable.text(VARIABLE, "the name of an environment variable").orElse(null);
        if (name == null || environment == null) {
            return Optional.empty();
        }
        String text = environment.getOrDefault(name, "");
        if (text.isEmpty()) {
            return variable.refuse("the environment variable named here is not set, or is empty");
        }
        try {
            return Optional.of(parser.apply(text));
        } catch (IllegalArgumentException e) {
            return variable.refuse("in the environment variable named here, " + e.getMessage());
        }
    }
}
