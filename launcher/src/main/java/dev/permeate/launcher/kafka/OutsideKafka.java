package dev.permeate.launcher.kafka;

import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Ports;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The brokers that {@code --kafka} names. */
public final class OutsideKafka {
    private static final Pattern BROKER = Pattern.compile("(?:\\w+://)?(\\[[0-9a-fA-F:.]+]|[\\w.-]+):(\\d{1,5})");
    private static final int MAX_PORT = 65_535;

    private OutsideKafka() {}

    /** What a Kafka client in the launcher needs to reach a broker, from the variables that the services would use. */
    public static Map<String, Object> login(String servers, Map<String, String> environment) {
        Map<String, Object> settings = new HashMap<>(Map.of("bootstrap.servers", servers));
        environment.forEach((name, value) -> {
            if (name.matches("KAFKA_(SECURITY|SASL|SSL)_.*")) {
                settings.put(
                        name.substring("KAFKA_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        value);
            }
        });
        return settings;
    }

    /** Refuses a list that is malformed, or in which no broker takes a connection. */
    public static void requireReachable(String servers) {
        List<Matcher> brokers = Stream.of(servers.split(",", -1))
                .map(server -> BROKER.matcher(server.strip()))
                .toList();
        if (!brokers.stream().allMatch(broker -> broker.matches() && Integer.parseInt(broker.group(2)) <= MAX_PORT)) {
            throw new CommandException(
                    "--kafka takes HOST:PORT, or several with commas between, not '" + servers + "'.");
        }
        if (brokers.stream().noneMatch(broker -> Ports.accepts(broker.group(1), Integer.parseInt(broker.group(2))))) {
            throw new CommandException(
                    "Kafka does not answer at " + servers + ": check --kafka, and that the broker is running.");
        }
    }
}
