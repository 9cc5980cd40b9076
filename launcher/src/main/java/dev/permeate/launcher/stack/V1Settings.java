package dev.permeate.launcher.stack;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.message.Json;
import dev.permeate.launcher.process.CommandException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** The environment variables of the service that Permeate replaces. */
record V1Settings(Map<String, String> environment) {
    private static final int MODBUS_PORT = 502;
    private static final int MAX_UNIT_ID = 255;
    private static final int MAX_SECONDS = 3600;
    private static final int MAX_ERRORS = 100_000;

    boolean namesAPlc() {
        return read("PLC_IP", text -> text).isPresent();
    }

    /** A fleet file for one watermaker. The flags, where given, outrank the variables. */
    String fleet(@Nullable String hostFlag, @Nullable Integer portFlag) {
        String host = Optional.ofNullable(hostFlag)
                .or(() -> read("PLC_IP", text -> text))
                .orElseThrow(() -> new CommandException(
                        "Say which PLC to run against, with --plc-ip HOST: there is no default address."));
        int port = Optional.ofNullable(portFlag)
                .or(() -> read("PLC_PORT", text -> Limits.whole(text, 1, Limits.MAX_PORT)))
                .orElse(MODBUS_PORT);
        ObjectNode fleet = Json.MAPPER.createObjectNode();
        ObjectNode unit = fleet.putArray("units")
                .addObject()
                .put("id", "watermaker")
                .put("host", host)
                .put("port", port);
        read("PLC_UNIT_ID", text -> Limits.whole(text, 0, MAX_UNIT_ID)).ifPresent(id -> unit.put("unit_id", id));
        read("PLC_TIMEOUT", V1Settings::duration).ifPresent(timeout -> unit.put("timeout", timeout));
        read("DATA_UPDATE_INTERVAL", V1Settings::duration).ifPresent(scan -> unit.put("scan", scan));
        read("PERMEATE_SITE", text -> text).ifPresent(site -> unit.put("site", site));
        // JSON is YAML, and quotes whatever the user typed.
        String yaml = fleet.toPrettyString() + "\n";
        try {
            FleetLoader.parse(yaml);
        } catch (InvalidFileException e) {
            throw new CommandException(
                    "The PLC's settings are wrong: " + e.faults().get(0).reason());
        }
        return yaml;
    }

    /** What the services call the same things. */
    Map<String, String> serviceEnvironment(boolean debug) {
        Map<String, String> settings = new HashMap<>();
        read("MAX_CACHED_ERRORS", text -> Limits.whole(text, 1, MAX_ERRORS))
                .ifPresent(count -> settings.put("PERMEATE_MAX_ERRORS", count.toString()));
        Optional<String> level = debug ? Optional.of("DEBUG") : read("LOG_LEVEL", V1Settings::level);
        // Only our own code gets to debug: the libraries would bury it, and print credentials.
        level.ifPresent(name -> settings.put(
                name.equals("DEBUG") ? "QUARKUS_LOG_CATEGORY__DEV_PERMEATE__LEVEL" : "QUARKUS_LOG_LEVEL", name));
        return settings;
    }

    private <T> Optional<T> read(String name, Function<String, T> parser) {
        try {
            return Optional.ofNullable(environment.get(name))
                    .map(String::strip)
                    .filter(text -> !text.isEmpty())
                    .map(parser);
        } catch (TypeConversionException e) {
            throw new CommandException("The variable " + name + " is wrong: " + e.getMessage() + ".");
        }
    }

    private static String duration(String seconds) {
        return Math.round(Limits.positive(seconds, MAX_SECONDS) * 1000) + "ms";
    }

    private static String level(String text) {
        return switch (text.toUpperCase(Locale.ROOT)) {
            case "DEBUG" -> "DEBUG";
            case "INFO" -> "INFO";
            case "WARN", "WARNING" -> "WARN";
            case "ERROR" -> "ERROR";
            case "CRITICAL", "FATAL" -> "FATAL";
            default ->
                throw new TypeConversionException("'" + text + "' is not DEBUG, INFO, WARNING, ERROR or CRITICAL");
        };
    }
}
