package dev.permeate.orchestrator.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Transition;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.World;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a run is said to have ended, and whether what follows an outage is the same run. */
class RunEndTest {
    private final World world = World.in(7).pass(300);

    @ParameterizedTest
    @ValueSource(ints = {2, 65535, 34, 5, 9})
    void anEndThatNobodySawIsAtTheLastSight(int foundIn) {
        Instant cut = world.now;
        world.poller.linkUp = false;
        world.pass(10).panel(foundIn).linkDownFor(60).pass(2);

        assertThat(ends()).containsExactly("its end was not seen, by null");
        assertThat(endEvents().get(0).time()).isBetween(cut.minusSeconds(1), cut);
        assertThat(world.published(Event.class))
                .filteredOn(event -> event.kind() == Event.Kind.MODE && foundIn != 5)
                .noneMatch(event -> event.message().contains("panel"));
    }

    @Test
    void afterAPowerCutItIsAtMostHalfAMinuteBeforeThat() {
        Instant cut = world.pass(17).now;
        world.poller.alive = false;
        world.panel(2).orchestratorAwayFor(3600).poller.alive = true;

        Operation.Run run = world.pass(2).operation().run();

        assertThat(run.endReason()).isEqualTo("its end was not seen");
        assertThat(run.ended()).isBetween(cut.minusSeconds(31), cut);
        assertThat(world.operation().activity().externalStop()).isFalse();
    }

    @Test
    void aRunLastSeenInItsFlushIsKnownToHaveBeenStopped() {
        world.outcomeOf(world.ask("stop"));
        world.pass(5).linkDownFor(600).pass(2);

        assertThat(ends()).containsExactly("stopped by command, by skipper");
    }

    @Test
    void whoeverEndedProductionHasStoppedTheRun() {
        world.outcomeOf(world.ask("stop"));
        world.pass(5).panel(2).pass(2);
        world.panel(7).pass(20).panel(8).pass(5);
        world.outcomeOf(world.ask("stop"));

        assertThat(ends()).containsExactly("stopped by command, by skipper", "stopped at the panel, by panel");
    }

    @ParameterizedTest
    @CsvSource({"20,10,false", "300,60,false", "600,300,false", "7200,300,false", "600,300,true", "7200,300,true"})
    void twoRunsEitherSideOfAnOutageStayTwo(int outage, int pause, boolean wholeGallons) {
        World seen = producing(wholeGallons);
        seen.poller.linkUp = false;
        seen.panel(2).pass(pause).panel(7).linkDownFor(outage - pause).pass(2);

        assertThat(seen.runLog())
                .containsExactly(
                        "started production",
                        "step production",
                        "ended production",
                        "started production",
                        "step production");
    }

    @ParameterizedTest
    @CsvSource({"10,1,false", "200,0.9,false", "200,1.2,false", "3600,1,false", "10,1,true", "200,0.9,true"})
    void oneRunThatWentOnThroughItStaysOne(int outage, double flow, boolean wholeGallons) {
        World seen = producing(wholeGallons);
        seen.plc.gallonsAMinute *= flow;

        assertThat(seen.linkDownFor(outage).pass(2).linkDownFor(outage).pass(2).runLog())
                .containsExactly("started production", "step production");
    }

    @ParameterizedTest
    @CsvSource({"200,0", "600,1"})
    void withNoCounterToGoByOnlyALongOutageEndsARun(int outage, int ends) {
        world.plc.gallons = 0;

        world.linkDownFor(outage).pass(2);

        assertThat(ends()).hasSize(ends);
    }

    @Test
    void removingTheUnitClosesItsRunAndFailsItsStopOnce() {
        world.plc.show(31);
        CommandReply stop = world.ask("stop");

        Operation left = world.remove();

        assertThat(ends()).containsExactly("its end was not seen, by null");
        assertThat(endEvents().get(0).message()).contains("removed from the fleet file", "panel");
        assertThat(world.command(stop.id()).status()).isEqualTo(Progress.FAILED);
        assertThat(left.stopWaiting()).isFalse();
        assertThat(new Orchestrator().onRemoved(left, world.now.plusSeconds(60)))
                .isEqualTo(Transition.quiet(left));
    }

    @Test
    void aUnitThatIsPutBackAtOnceHasItsRunFoundAgain() {
        world.remove();

        assertThat(world.pass(2).operation().run().ended()).isNull();
        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
    }

    @Test
    void removingAnIdleUnitSaysNothing() {
        World idle = World.in(2);
        idle.remove();

        assertThat(idle.published).isEmpty();
    }

    private static World producing(boolean wholeGallons) {
        World seen = new World().panel(7);
        seen.plc.countsWholeGallons = wholeGallons;
        return seen.pass(600);
    }

    private List<Event> endEvents() {
        return world.published(Event.class).stream()
                .filter(event -> event.id().endsWith(":ended"))
                .toList();
    }

    private List<String> ends() {
        return world.events(Event.Kind.RUN, RunChange.class).stream()
                .filter(change -> change.phase() == RunChange.Phase.ENDED)
                .map(change -> change.reason() + ", by " + change.stoppedBy())
                .toList();
    }
}
