package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.condition.Stimulus;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What the journal is told when a unit leaves the fleet file. Its conditions are kept, in case it comes back. */
public final class Removal {
    /** The id of the alarm that says that a running unit was removed. */
    public static final String ALARM = "unit_removed";

    private static final AlarmRule RULE = Rules.builtIn(
            ALARM,
            "The unit was removed from the fleet file while it was running or had a stop waiting. Its pump may still be on",
            "Permeate can no longer watch or stop it. Use the panel, or put the unit back in the fleet file.");

    private Removal() {}

    public static Transition<Watch> of(String unit, Watch watch, Instant now) {
        if (watch.duty == Duty.REMOVED) {
            return Transition.quiet(watch);
        }
        List<Alarm> alarms = new ArrayList<>(watch.live.alarms());
        int own = alarms.size();
        alarms.add(Alarm.initial(unit, RULE, RULE.message()));
        Ledger ledger = new Ledger(alarms, false);
        if (watch.duty == Duty.RUNNING) {
            ledger.apply(own, RULE, Stimulus.Signal.ACTIVATE, Alarm.Cause.process(now), MessageText.NO_VALUES);
        }
        // Nobody will see these clear, so they end here in the journal, or its statistics would count them for ever.
        for (int index = 0; index <= own; index++) {
            if (ledger.get(index).state().active() && ledger.get(index).state().enabled()) {
                ledger.withdraw(index, now);
            }
        }
        if (ledger.events().isEmpty()) {
            return Transition.quiet(watch);
        }
        Track kept =
                new Track(watch.live.evidence(), List.copyOf(ledger.alarms().subList(0, own)));
        return new Transition<>(watch.removed(kept), true, ledger.events());
    }
}
