package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.fleet.NotificationTarget.Schedule;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads notification targets. No fault quotes a secret, or a webhook's address, whose path is often one. */
final class TargetReader {
    private static final int MAX_TARGETS = 1000;
    private static final Duration SHORTEST_REPEAT = Duration.ofSeconds(1);
    private static final Duration LONGEST_WAIT = Duration.ofDays(7);
    private static final Pattern EMAIL =
            Pattern.compile("[\\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9][A-Za-z0-9.-]{0,252}");
    private static final String[] STYLE_KEYS = {
        "format", "headers", "headers_env", "chat_id", "chat_id_env", "token", "token_env", "user_key", "user_key_env"
    };
    private static final String[] KEYS = Stream.of(
                    Stream.of("webhook", "webhook_env", "email", "secret", "secret_env", "min_severity", "units"),
                    Stream.of("after", "repeat", "on_clear", "runs"),
                    Stream.of(STYLE_KEYS))
            .flatMap(keys -> keys)
            .toArray(String[]::new);

    private final Function<YamlValue, Optional<String>> units;
    private final WebhookReader webhooks;
    private final boolean checkOnly;

    /** @param environment null to check the entries without looking their secrets up, and so to give no targets */
    TargetReader(Function<YamlValue, Optional<String>> units, @Nullable Map<String, String> environment) {
        this.units = units;
        this.webhooks = new WebhookReader(new SecretReader(environment));
        this.checkOnly = environment == null;
    }

    List<NotificationTarget> read(YamlValue list) {
        List<NotificationTarget> targets = list.confidential().list(0, MAX_TARGETS).stream()
                .flatMap(item -> item.mapping(KEYS).stream())
                .flatMap(entry -> target(entry).stream())
                .toList();
        return checkOnly ? List.of() : targets;
    }

    private Optional<NotificationTarget> target(YamlMapping entry) {
        int minSeverity =
                entry.get("min_severity").integer(0, AlarmReader.MAX_SEVERITY).orElse(1);
        Set<String> only = entry.get("units").list(1, Integer.MAX_VALUE).stream()
                .flatMap(id -> units.apply(id).stream())
                .collect(Collectors.toUnmodifiableSet());
        Schedule schedule = new Schedule(
                entry.get("after").duration(Duration.ZERO, LONGEST_WAIT).orElse(Duration.ZERO),
                entry.get("repeat").duration(SHORTEST_REPEAT, LONGEST_WAIT).orElse(null),
                entry.get("on_clear").flag().orElse(false),
                entry.get("runs").flag().orElse(false));
        if (SecretReader.isGiven(entry, "webhook") == entry.has("email")) {
            entry.fault("a notification needs exactly one of 'webhook' and 'email'");
            return Optional.empty();
        }
        if (entry.has("email")) {
            entry.forbid("only a webhook is signed", "secret", "secret_env");
            entry.forbid("only a webhook has it", STYLE_KEYS);
            return entry.get("email")
                    .text(EMAIL, "one address, such as engineer@fleet.example")
                    .map(address -> new NotificationTarget.Email(address, minSeverity, only, schedule));
        }
        return webhooks.read(entry, minSeverity, only, schedule);
    }
}
