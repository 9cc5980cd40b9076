package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.command.UnitChoice;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;

/**
 * Serves v1 at {@code /api/...} and {@code /units/{unit}/api/...}. It is one plain handler because Flask's answers to
 * HEAD, OPTIONS and unknown routes differ from a REST resource's, and because clients poll it hard.
 */
@Singleton
final class V1Router {
    /** This path looks like a v1 route, but a v2 resource serves it. */
    private static final String HEALTH = "/api/health";

    private final UnitChoice choice;
    private final Units units;
    private final ErrorReplies errors;
    private final Envelopes envelopes;
    private final V1Control control;
    private final V1Select select;
    private final AllCache all = new AllCache();

    V1Router(
            UnitChoice choice,
            Units units,
            ErrorReplies errors,
            Envelopes envelopes,
            V1Control control,
            V1Select select) {
        this.choice = choice;
        this.units = units;
        this.errors = errors;
        this.envelopes = envelopes;
        this.control = control;
        this.select = select;
    }

    /** Ahead of the other plain routes, so that a poll is not matched against each of them first. */
    void mount(@Observes Router router) {
        router.route().order(0).handler(context -> {
            String path = context.normalizedPath();
            V1Path target = path.equals(HEALTH) ? null : V1Path.of(path);
            if (target == null) {
                context.next();
                return;
            }
            try {
                dispatch(context, target);
            } catch (RuntimeException e) {
                errors.send(context, e);
            }
        });
    }

    private void dispatch(RoutingContext context, V1Path target) {
        V1Route route = V1Route.find(target.path());
        if (route == null) {
            throw ErrorReplies.noSuchRoute(context);
        }
        if (route != V1Route.WRITE_REGISTER) {
            // Old clients post bodies that mean nothing, and a stop must not wait for one.
            RequestBodies.discard(context);
        }
        if (!admitsMethod(context, route)) {
            return;
        }
        Caller caller = Callers.of(context);
        String unit = choice.choose(caller, target.unit(), route.role(), route.command(), V1Router::notAWatermaker);
        answer(new V1Request(context, target, caller, unit), route);
    }

    private static Optional<Refusal> notAWatermaker(Unit unit) {
        // Every v1 reply is keyed by register number.
        if (unit.profile().runs() != null && unit.profile().scheme() != AddressScheme.MODBUS) {
            return Optional.of(new Refusal.NotFound(
                    "no_watermaker",
                    "Unit '" + unit.id() + "' has no Modbus registers, which this API needs; see /api/v2/units/"
                            + unit.id()));
        }
        return unit.profile().runs() != null
                ? Optional.empty()
                : Optional.of(new Refusal.NotFound(
                        "no_watermaker",
                        "Unit '" + unit.id() + "' is no watermaker (its profile is "
                                + unit.profile().id() + "); see /api/v2/units/" + unit.id()));
    }

    private static boolean admitsMethod(RoutingContext context, V1Route route) {
        HttpMethod method = context.request().method();
        if (method.equals(route.method())
                || (method.equals(HttpMethod.HEAD) && route.method().equals(HttpMethod.GET))) {
            return true;
        }
        context.response().putHeader("Allow", String.join(", ", route.allowedMethods()));
        if (!method.equals(HttpMethod.OPTIONS)) {
            throw new DetailedError(ErrorReplies.methodNotAllowed(context), "allowed_methods", route.allowedMethods());
        }
        context.response().end();
        return false;
    }

    private void answer(V1Request request, V1Route route) {
        switch (route) {
            case ALL ->
                ApiJson.send(
                        request.context(),
                        200,
                        ApiJson.MEDIA_TYPE,
                        all.bytes(units.find(request.caller(), request.unit())));
            case SELECT -> later(request, 200, select.read(request));
            case WRITE_REGISTER -> later(request, 200, control.writeRegister(request));
            case START, STOP, SKIP ->
                later(request, 202, control.begin(request, Objects.requireNonNull(route.command())));
            case CANCEL, CANCEL_TASK -> later(request, 200, control.cancel(request));
            default -> ApiJson.send(request.context(), 200, fromMemory(request, route));
        }
    }

    private Object fromMemory(V1Request request, V1Route route) {
        LiveUnit unit = units.find(request.caller(), request.unit());
        return switch (route) {
            case STATUS -> data(unit).status(envelopes.now());
            case ERRORS -> ErrorList.of(unit);
            case CONFIG -> DataReplies.config(unit.unit());
            case SENSORS -> data(unit).sensors();
            case SENSOR_CATEGORY -> data(unit).sensors(request.path().lastSegment());
            case TIMERS -> data(unit).timers();
            case DTS_TIMERS -> data(unit).timers("dts_timer");
            case FWF_TIMERS -> data(unit).timers("fwf_timer");
            case RTC -> data(unit).rtc();
            case OUTPUTS -> data(unit).outputs();
            case ACTIVE_OUTPUTS -> data(unit).activeOutputs();
            case RUNTIME -> data(unit).runtime();
            case WATER_COUNTERS -> data(unit).waterCounters();
            case OPERATION, TASK -> dts(request).status(envelopes.now());
            case STEP_PROGRESS -> dts(request).stepProgress(envelopes.now());
            case MODE_MONITOR -> dts(request).monitor(envelopes.now());
            default -> throw new IllegalArgumentException(route + " is not answered from memory");
        };
    }

    private static DataReplies data(LiveUnit unit) {
        return new DataReplies(unit.reading(), unit.lastGoodScan());
    }

    private DtsReplies dts(V1Request request) {
        return new DtsReplies(units.findRestored(request.caller(), request.unit()));
    }

    private void later(V1Request request, int status, Uni<?> reply) {
        reply.subscribe()
                .with(
                        body -> ApiJson.send(request.context(), status, body),
                        failure -> errors.send(request.context(), failure));
    }
}
