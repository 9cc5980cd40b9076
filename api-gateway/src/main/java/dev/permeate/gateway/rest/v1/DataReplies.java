package dev.permeate.gateway.rest.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Link;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The v1 replies that come from one unit's latest scan. */
final class DataReplies {
    private static final ObjectNode CONFIG = V1Layout.resource("config.json", ObjectNode.class);

    record PlcConfig(String ip, int port, boolean connected) {}

    record StatusReply(String connectionStatus, @Nullable String lastUpdate, PlcConfig plcConfig, String timestamp) {}

    record Connection(
            boolean connected,
            String connectionStatus,
            @Nullable String lastUpdate) {}

    record Summary(
            int sensorCount,
            int activeTimerCount,
            int activeOutputCount,
            int runtimeCount,
            int waterCounterCount,
            int errorCount) {}

    record All(Connection status, @JsonUnwrapped Groups groups, Summary summary) {}

    record ActiveOutput(@JsonUnwrapped Entries.Output output, List<Entries.Bit> activeBits) {}

    record ActiveOutputs(
            Map<String, ActiveOutput> activeOutputs,
            int totalActive,
            int registerCount,
            @Nullable String lastUpdate) {}

    private final UnitReading reading;
    private final @Nullable String lastUpdate;
    private final Groups groups;

    DataReplies(UnitReading reading, @Nullable Instant lastGoodScan) {
        this.reading = reading;
        this.lastUpdate = Envelopes.time(lastGoodScan);
        this.groups = Groups.of(reading);
    }

    static String connectionStatus(Link link) {
        return switch (link) {
            case UP -> "connected";
            case DOWN -> "connection_failed";
            case UNKNOWN -> "disconnected";
        };
    }

    static ObjectNode config(Unit unit) {
        ObjectNode config = CONFIG.deepCopy();
        config.putObject("plc_config").put("ip", unit.host()).put("port", unit.port());
        return config.put("update_interval", Durations.format(unit.scan()) + " between scans; select reads on demand");
    }

    StatusReply status(String now) {
        Unit unit = reading.unit();
        PlcConfig plc = new PlcConfig(unit.host(), unit.port(), reading.link() == Link.UP);
        return new StatusReply(connectionStatus(reading.link()), lastUpdate, plc, now);
    }

    All all(int errorCount) {
        return new All(
                new Connection(reading.link() == Link.UP, connectionStatus(reading.link()), lastUpdate),
                groups,
                new Summary(
                        groups.sensors().size(),
                        active(groups.timers()).size(),
                        groups.activeOutputs(),
                        groups.runtime().size(),
                        groups.waterCounters().size(),
                        errorCount));
    }

    Map<String, Object> sensors() {
        return counted("sensors", groups.sensors());
    }

    Map<String, Object> sensors(String category) {
        List<String> categories = V1Layout.V1.sensorGroups();
        if (!categories.contains(category)) {
            throw RefusedException.badRequest(
                    "Invalid category '" + category + "'. Valid categories: " + String.join(", ", categories));
        }
        Map<String, Object> reply = counted(
                "sensors", only(groups.sensors(), sensor -> sensor.category().equals(category)));
        reply.put("category", category);
        return reply;
    }

    Map<String, Object> timers() {
        return timers("timers", groups.timers());
    }

    /** The timers of one group, under its name in the plural. */
    Map<String, Object> timers(String group) {
        return timers(
                group + "s", only(groups.timers(), timer -> timer.category().equals(group)));
    }

    Map<String, Object> rtc() {
        return counted(Groups.RTC, groups.rtc());
    }

    Map<String, Object> outputs() {
        return counted(Groups.OUTPUTS, groups.outputs());
    }

    ActiveOutputs activeOutputs() {
        Map<String, ActiveOutput> active = new LinkedHashMap<>();
        only(groups.outputs(), output -> output.value() != 0)
                .forEach((key, output) -> active.put(key, new ActiveOutput(output, output.activeBits())));
        return new ActiveOutputs(active, groups.activeOutputs(), active.size(), lastUpdate);
    }

    Map<String, Object> runtime() {
        return counted(Groups.RUNTIME, groups.runtime());
    }

    Map<String, Object> waterCounters() {
        return counted(Groups.WATER_COUNTERS, groups.waterCounters());
    }

    private Map<String, Object> timers(String key, Map<String, Entries.Timer> timers) {
        Map<String, Object> reply = dated(key, timers);
        List<String> active = active(timers);
        reply.put("active_timers", active);
        reply.put("active_count", active.size());
        reply.put("total_count", timers.size());
        return reply;
    }

    private Map<String, Object> counted(String key, Map<String, ?> entries) {
        Map<String, Object> reply = dated(key, entries);
        reply.put("count", entries.size());
        return reply;
    }

    /** A map and no record, because v1 names the key after what it holds. */
    private Map<String, Object> dated(String key, Map<String, ?> entries) {
        Map<String, Object> reply = new LinkedHashMap<>();
        reply.put(key, entries);
        reply.put("last_update", lastUpdate);
        return reply;
    }

    private static List<String> active(Map<String, Entries.Timer> timers) {
        return List.copyOf(only(timers, Entries.Timer::active).keySet());
    }

    private static <T> Map<String, T> only(Map<String, T> entries, Predicate<T> wanted) {
        Map<String, T> kept = new LinkedHashMap<>(entries);
        kept.values().removeIf(wanted.negate());
        return kept;
    }
}
