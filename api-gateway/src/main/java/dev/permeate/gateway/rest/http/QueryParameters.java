package dev.permeate.gateway.rest.http;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Query parameters, with refusals that name the parameter. */
public final class QueryParameters {
    private QueryParameters() {}

    /** The items of a comma-separated parameter, which may also be repeated. Blank items are left out. */
    public static List<String> list(RoutingContext context, String name) {
        return items(context.queryParam(name));
    }

    /** The same for a parameter that a resource declares, without repeats. */
    public static List<String> distinct(List<String> given) {
        return items(given).stream().distinct().toList();
    }

    private static List<String> items(List<String> given) {
        return given.stream()
                .flatMap(Pattern.compile(",")::splitAsStream)
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** The one value of a declared parameter, which may hold commas. A blank one counts as absent. */
    public static Optional<String> text(String name, List<String> given) {
        List<String> values =
                given.stream().filter(value -> !value.isBlank()).distinct().toList();
        if (values.size() > 1) {
            throw badParameter("'" + name + "' is given more than once.");
        }
        return values.stream().findFirst();
    }

    public static <T extends Named> Optional<T> choice(String name, List<String> given, T[] choices) {
        return text(name, given)
                .map(text -> Arrays.stream(choices)
                        .filter(choice -> choice.text().equalsIgnoreCase(text.strip()))
                        .findFirst()
                        .orElseThrow(() -> mustBe(
                                name,
                                text,
                                "one of: "
                                        + Arrays.stream(choices)
                                                .map(Named::text)
                                                .collect(Collectors.joining(", ")))));
    }

    public static RefusedException mustBe(String name, String text, String expected) {
        return badParameter("'" + name + "' is " + HistoryFailure.quote(text) + ", but must be " + expected + ".");
    }

    public static RefusedException badParameter(String message) {
        return new Refusal.Invalid("bad_parameter", message).exception();
    }

    /** False if a declared parameter is absent. */
    public static boolean flag(String name, List<String> given) {
        String text = text(name, given).orElse("false").strip().toLowerCase(Locale.ROOT);
        return truthOf(text).orElseThrow(() -> mustBe(name, text, "true or false"));
    }

    public static Optional<String> single(RoutingContext context, String name) {
        List<String> items = list(context, name);
        if (items.size() > 1) {
            throw RefusedException.badRequest("'" + name + "' takes one value");
        }
        return items.stream().findFirst();
    }

    public static boolean flag(RoutingContext context, String name) {
        return truthOf(single(context, name).orElse("false"))
                .orElseThrow(() -> RefusedException.badRequest("'" + name + "' must be true or false"));
    }

    private static Optional<Boolean> truthOf(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "1" -> Optional.of(true);
            case "false", "0" -> Optional.of(false);
            default -> Optional.empty();
        };
    }

    /** For a duration in a query or a body. */
    public static Duration duration(String name, String text) {
        try {
            return Durations.parse(text);
        } catch (IllegalArgumentException e) {
            throw RefusedException.badRequest("'" + name + "': " + e.getMessage());
        }
    }
}
