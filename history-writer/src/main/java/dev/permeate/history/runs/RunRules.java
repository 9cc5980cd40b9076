package dev.permeate.history.runs;

import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.history.keyscans.KeyScan;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How one unit's runs show in its scans. These are the rules by which the orchestrator follows them live. */
record RunRules(Unit unit, RunModel model) {
    /** Empty unless it is a watermaker. */
    static Optional<RunRules> of(Unit unit) {
        return Optional.ofNullable(unit.profile().runs()).map(model -> new RunRules(unit, model));
    }

    List<String> stepNames() {
        return model.steps().stream().map(RunStep::name).toList();
    }

    /** The place of the scan's step among the steps. Negative if it shows none, as on another screen. */
    int stepIndex(KeyScan scan) {
        Integer mode = scan.mode();
        return mode == null ? -1 : model.step(mode).map(model.steps()::indexOf).orElse(-1);
    }

    /** Whether the PLC's timers alone lead from that step to standby. */
    boolean endsByItself(String step) {
        int index = stepNames().indexOf(step);
        return index >= 0 && model.steps().stream().skip(index).allMatch(later -> later.timer() != null);
    }

    /**
     * Whether a run goes on behind another screen: the pump runs, and a start is possible from that screen. The service
     * screens have no start, and a pump that runs there was switched on by hand.
     */
    boolean hidesRun(KeyScan scan) {
        Integer mode = scan.mode();
        if (mode == null || !Boolean.TRUE.equals(scan.pump())) {
            return false;
        }
        Scope parameters = Scope.of(Map.of(), unit.parameters());
        Scope scope = name -> List.of(model.mode(), model.modeRegister()).contains(name)
                ? (Object) (long) mode
                : parameters.value(name);
        return unit.profile().sequences().stream()
                .filter(sequence -> sequence.command().equals(Command.START))
                .anyMatch(start ->
                        start.when() == null || Boolean.TRUE.equals(start.when().evaluate(scope)));
    }
}
