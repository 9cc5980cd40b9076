package dev.permeate.gateway.rest.http;

import dev.permeate.contracts.load.Durations;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Query parameters, with refusals that name the parameter. */
public final class QueryParameters {
    private QueryParameters() {}

    /** The items of a comma-separated parameter, which may also be repeated. Blank items are left out. */
    public static List<String> list(RoutingContext context, String name) {
        return context.queryParam(name).stream()
                .flatMap(Pattern.compile(",")::splitAsStream)
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public static Optional<String> single(RoutingContext context, String name) {
        List<String> items = list(context, name);
        if (items.size() > 1) {
            throw RefusedException.badRequest("'" + name + "' takes one value");
        }
        return items.stream().findFirst();
    }

    public static boolean flag(RoutingContext context, String name) {
        return switch (single(context, name).orElse("false").toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw RefusedException.badRequest("'" + name + "' must be true or false");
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
