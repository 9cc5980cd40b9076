package dev.permeate.launcher.backup;

import java.util.HashMap;
import java.util.Map;

/** The settings of the launcher's own Kafka clients. */
final class QuietClients {
    private QuietClients() {}

    static Map<String, Object> settings(Map<String, Object> login) {
        // The clients would log to the user's terminal.
        System.setProperty("org.slf4j.simpleLogger.log.org.apache.kafka", "off");
        Map<String, Object> settings = new HashMap<>(login);
        settings.put("default.api.timeout.ms", 60_000);
        settings.put("enable.metrics.push", false);
        return settings;
    }
}
