package dev.permeate.poller.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.poller.MapProtocol;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.LinkCounters;
import java.time.Clock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** In virtual time, which counts in milliseconds here. */
class BusWatchTest {
    private final BusWatch watch = new BusWatch();
    private final Device dead = device("dead");
    private final Device neighbour = device("neighbour");

    private static Device device(String name) {
        return new Device(
                new EndpointQueue(Runnable::run),
                new MapProtocol.Url(name),
                new MapProtocol(),
                Rig.BRIEF,
                new LinkCounters(Clock.systemUTC()));
    }

    private void turn(Device device, long from, long to, boolean answered) {
        watch.turnEnded(device, from * 1_000_000, to * 1_000_000, answered);
    }

    @BeforeEach
    void probe() {
        dead.markDown(true);
        turn(dead, 0, 250, false);
    }

    @Test
    void aNeighbourThatHadToWaitShowsHowLongTheBusWasHeld() {
        assertThat(watch.awaitsVerdict(500_000_000)).isTrue();
        turn(neighbour, 600, 2000, true);

        assertThat(dead.busHold()).hasSeconds(2);
        dead.markDown(false);
        assertThat(dead.busHold()).isZero();
    }

    @Test
    void soDoesOneThatTimedOutMeanwhile() {
        turn(neighbour, 300, 1300, false);
        neighbour.markDown(true);
        turn(neighbour, 2300, 2305, true);

        assertThat(dead.busHold()).hasMillis(2305);
        assertThat(neighbour.busHold()).isZero();
    }

    @Test
    void aPromptAnswerClearsTheDeadUnitAndItsNextProbesNeedNotWait() {
        turn(neighbour, 300, 305, true);
        turn(dead, 800, 1050, false);

        assertThat(dead.busHold()).isZero();
        assertThat(watch.awaitsVerdict(1_100_000_000)).isFalse();
    }

    @Test
    void anOutageOfTheWholeGatewayIsNoUnitsFault() {
        neighbour.markDown(true);
        turn(neighbour, 1000, 1250, false);
        turn(dead, 2000, 2250, false);
        turn(neighbour, 3000, 3005, true);

        assertThat(dead.busHold()).isZero();
    }
}
