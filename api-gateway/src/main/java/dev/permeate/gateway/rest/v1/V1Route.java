package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.Command;
import io.vertx.core.http.HttpMethod;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The routes of v1. Those that need more than the read role are POSTs; the rest are GETs. */
public enum V1Route {
    STATUS("/api/status"),
    ALL("/api/all"),
    SELECT("/api/select"),
    ERRORS("/api/errors"),
    CONFIG("/api/config"),
    SENSORS("/api/sensors"),
    SENSOR_CATEGORY("/api/sensors/category/{category}"),
    TIMERS("/api/timers"),
    DTS_TIMERS("/api/timers/dts"),
    FWF_TIMERS("/api/timers/fwf"),
    RTC("/api/rtc"),
    OUTPUTS("/api/outputs"),
    ACTIVE_OUTPUTS("/api/outputs/active"),
    RUNTIME("/api/runtime"),
    WATER_COUNTERS("/api/water_counters"),
    WRITE_REGISTER("/api/write/register", Role.CONFIGURE),
    START("/api/dts/start", Role.OPERATE),
    STOP("/api/dts/stop", Role.OPERATE),
    SKIP("/api/dts/skip", Role.OPERATE),
    CANCEL("/api/dts/cancel", Role.OPERATE),
    CANCEL_TASK("/api/dts/cancel/{task}", Role.OPERATE),
    OPERATION("/api/dts/status"),
    TASK("/api/dts/status/{task}"),
    STEP_PROGRESS("/api/dts/current-step-progress"),
    MODE_MONITOR("/api/dts/r1000-monitor");

    /** A parameter is always the last segment; such a route is filed under the path up to its slash. */
    private static final Map<String, V1Route> BY_PATH = Arrays.stream(values())
            .collect(Collectors.toUnmodifiableMap(route -> route.path.replaceFirst("\\{\\w+}$", ""), route -> route));

    private final String path;
    private final Role role;

    V1Route(String path) {
        this(path, Role.READ);
    }

    V1Route(String path, Role role) {
        this.path = path;
        this.role = role;
    }

    static @Nullable V1Route find(String path) {
        if (path.endsWith("/")) {
            return null;
        }
        V1Route exact = BY_PATH.get(path);
        return exact != null ? exact : BY_PATH.get(path.substring(0, path.lastIndexOf('/') + 1));
    }

    public String path() {
        return path;
    }

    public HttpMethod method() {
        return role == Role.READ ? HttpMethod.GET : HttpMethod.POST;
    }

    Role role() {
        return role;
    }

    /** The command that it sends; null for a route that only reads. */
    @Nullable
    String command() {
        return switch (this) {
            case START -> Command.START;
            case STOP -> Command.STOP;
            case SKIP -> Command.SKIP;
            case CANCEL, CANCEL_TASK -> Command.CANCEL;
            case WRITE_REGISTER -> Command.WRITE;
            default -> null;
        };
    }

    /** With those that Flask adds by itself. */
    List<String> allowedMethods() {
        return role == Role.READ ? List.of("OPTIONS", "HEAD", "GET") : List.of("OPTIONS", "POST");
    }
}
