package dev.permeate.poller.control;

import dev.permeate.bus.clock.Skew;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.driver.RegisterAccess;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.scan.UnitScanner;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A request that this poller has taken on, and the checks that it must still pass on its way to the socket.
 *
 * @param holdsUnit whether this poller can show, at the moment of asking, that a unit is its own
 * @param taken when this poller took the request on
 */
record AcceptedRequest(
        PlcRequest request, UnitScanner scanner, Predicate<String> holdsUnit, Clock clock, Moment taken) {
    Unit unit() {
        return scanner.unit();
    }

    Device device() {
        return scanner.device();
    }

    /** @throws IllegalArgumentException if the unit's driver has no raw registers */
    RegisterAccess registers() {
        return device().driver()
                .registers()
                .orElseThrow(() -> new IllegalArgumentException("the unit's protocol has no registers"));
    }

    /** Why nothing may be sent for the request just now; null if it may. */
    @Nullable
    RequestResult obstacle() {
        if (expired()) {
            return RequestResult.unwritten(Outcome.EXPIRED, "its deadline, " + request.deadline() + ", had passed");
        }
        String whyDown = scanner.whyDown();
        if (whyDown != null) {
            return RequestResult.notSent("the link is down: " + whyDown);
        }
        return scanner.stopped()
                ? RequestResult.notSent("the unit has moved to another poller or has been reconfigured")
                : null;
    }

    /** Asks the monotonic clock too, so that setting the wall clock back gives a waiting request no more time. */
    private boolean expired() {
        Instant from = Collections.max(List.of(taken.wall(), request.time()));
        return clock.instant().isAfter(request.deadline())
                || from.isAfter(request.deadline().minus(taken.age()));
    }

    /** The same for a write, which also needs a believable date and the lease. */
    @Nullable
    RequestResult obstacleToWriting() {
        // It may have been made before a clock was set back, and then nobody can say how old it is.
        if (Skew.isInTheFuture(request.time(), taken.wall())) {
            return RequestResult.unwritten(
                    Outcome.EXPIRED, "it is dated " + request.time() + ", and the poller's clock says " + taken.wall());
        }
        RequestResult obstacle = obstacle();
        return obstacle == null && !holdsUnit.test(request.unit())
                ? RequestResult.notSent("the poller cannot show that it still holds the unit")
                : obstacle;
    }
}
