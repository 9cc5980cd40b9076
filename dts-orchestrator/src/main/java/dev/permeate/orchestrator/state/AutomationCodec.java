package dev.permeate.orchestrator.state;

import static dev.permeate.orchestrator.state.Translations.each;
import static dev.permeate.orchestrator.state.Translations.maybe;

import dev.permeate.contracts.message.Automation;
import dev.permeate.orchestrator.automation.AutomationState;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.goal.RunGoal;
import dev.permeate.orchestrator.goal.RunProgress;
import dev.permeate.orchestrator.goal.TankWatch;
import dev.permeate.orchestrator.goal.TargetState;
import dev.permeate.orchestrator.goal.VolumeMeter;
import dev.permeate.orchestrator.permit.PermitState;
import dev.permeate.orchestrator.permit.PermitState.StandingAlarm;
import dev.permeate.orchestrator.schedule.ScheduleEntry;
import dev.permeate.orchestrator.schedule.ScheduleState;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The part of {@link StateCodec} that translates a unit's automation. */
final class AutomationCodec {
    private AutomationCodec() {}

    /** The lock-out is taken from the shown part, so that it outlives a memory that cannot be read. */
    static AutomationState working(Automation shown, StoredMemory.Work work) {
        return new AutomationState(
                new TargetState(maybe(work.goal(), AutomationCodec::working), shown.target()),
                new PermitState(
                        shown.service(),
                        each(
                                orEmpty(work.alarms()),
                                of -> new StandingAlarm(of.id(), of.active(), of.acked(), of.since())),
                        Boolean.TRUE.equals(shown.awaitsResume())),
                new ScheduleState(each(orEmpty(work.schedules()), AutomationCodec::working), shown.scheduleMissed()),
                shown.protectiveAlarms(),
                shown.schedulesHeld());
    }

    static @Nullable List<StoredAutomation.Alarm> stored(PermitState permit) {
        return permit.alarms().isEmpty()
                ? null
                : each(permit.alarms(), of -> new StoredAutomation.Alarm(of.id(), of.active(), of.acked(), of.since()));
    }

    static @Nullable List<StoredAutomation.Entry> stored(ScheduleState schedules) {
        return schedules.entries().isEmpty()
                ? null
                : each(
                        schedules.entries(),
                        of -> new StoredAutomation.Entry(
                                of.schedule(), of.user(), of.saved(), of.next(), of.skip(), of.used(), of.last()));
    }

    private static ScheduleEntry working(StoredAutomation.Entry of) {
        return new ScheduleEntry(of.schedule(), of.user(), of.saved(), of.next(), of.skip(), of.used(), of.last());
    }

    static StoredAutomation.Goal stored(RunGoal of) {
        return new StoredAutomation.Goal(
                maybe(of.start(), StoredMemory.Ref::of),
                of.run(),
                of.awaiting().since(),
                of.awaiting().startEnded(),
                of.awaiting().mayRun(),
                of.until(),
                of.user(),
                maybe(
                        of.owed(),
                        owed -> new StoredAutomation.Owed(
                                owed.cause().code(), owed.cause().reason(), owed.tries(), owed.nextTry())));
    }

    private static RunGoal working(StoredAutomation.Goal of) {
        return new RunGoal(
                maybe(of.start(), StoredMemory.Ref::working),
                of.run(),
                new RunGoal.Awaiting(of.since(), of.startEnded(), of.mayRun()),
                of.until(),
                of.user(),
                maybe(
                        of.owed(),
                        owed -> new RunGoal.OwedStop(
                                new Cause(owed.cause(), owed.reason()), owed.tries(), owed.nextTry())));
    }

    static StoredAutomation.Progress stored(RunProgress of) {
        TankWatch tank = of.tank();
        Function<TankWatch.Level, StoredAutomation.Level> level =
                one -> new StoredAutomation.Level(one.time(), one.value());
        return new StoredAutomation.Progress(
                of.run(),
                of.began(),
                of.scanned(),
                of.production(),
                of.producing(),
                of.flow(),
                stored(of.volume()),
                of.counterUnreadMillis(),
                new StoredAutomation.Tank(
                        maybe(tank.first(), level), maybe(tank.last(), level), tank.fullSince(), tank.unreadMillis()));
    }

    static RunProgress working(StoredAutomation.Progress of) {
        StoredAutomation.Tank tank = of.tank();
        Function<StoredAutomation.Level, TankWatch.Level> level = one -> new TankWatch.Level(one.time(), one.value());
        return new RunProgress(
                of.run(),
                of.began(),
                of.scanned(),
                of.production(),
                of.producing(),
                of.flow(),
                working(of.volume()),
                of.counterUnreadMillis(),
                new TankWatch(
                        maybe(tank.first(), level), maybe(tank.last(), level), tank.fullSince(), tank.unreadMillis()));
    }

    private static StoredAutomation.Volume stored(VolumeMeter of) {
        VolumeMeter.SinceChange open = of.open();
        return new StoredAutomation.Volume(
                of.counted(),
                of.flowedUncounted(),
                of.calibration().counted(),
                of.calibration().flowed(),
                open.reading(),
                open.flowed(),
                open.mostFlowed(),
                open.seconds(),
                open.watched(),
                maybe(
                        of.doubt(),
                        doubt -> new StoredAutomation.Doubt(
                                doubt.rises(), doubt.gallons(), doubt.flowed(), doubt.pace())));
    }

    private static VolumeMeter working(StoredAutomation.Volume of) {
        return new VolumeMeter(
                of.counted(),
                of.flowedUncounted(),
                new VolumeMeter.Calibration(of.calibrationCounted(), of.calibrationFlowed()),
                new VolumeMeter.SinceChange(of.reading(), of.flowed(), of.mostFlowed(), of.seconds(), of.watched()),
                maybe(
                        of.doubt(),
                        doubt -> new VolumeMeter.Doubt(doubt.rises(), doubt.gallons(), doubt.flowed(), doubt.pace())));
    }

    private static <T> List<T> orEmpty(@Nullable List<T> list) {
        return list == null ? List.of() : list;
    }
}
