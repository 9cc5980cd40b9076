package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Sample;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One run as the simulator had it: the samples from the start's pulse up to the first in standby. */
record SampledRun(List<Sample> samples) {
    static List<SampledRun> split(List<Sample> all) {
        List<SampledRun> runs = new ArrayList<>();
        List<Sample> current = new ArrayList<>();
        for (Sample sample : all) {
            if (sample.phase() != Phase.STANDBY || !current.isEmpty()) {
                current.add(sample);
            }
            if (sample.phase() == Phase.STANDBY && !current.isEmpty()) {
                runs.add(new SampledRun(current));
                current = new ArrayList<>();
            }
        }
        if (!current.isEmpty()) {
            runs.add(new SampledRun(current));
        }
        return runs;
    }

    Instant began() {
        return samples.get(0).at();
    }

    Optional<Instant> reached(Phase phase) {
        return first(sample -> sample.phase() == phase);
    }

    Optional<Instant> stopped() {
        return first(sample -> Judge.STOPPED.contains(sample.phase()));
    }

    Optional<Instant> made(double gallons) {
        double before = samples.get(0).gallons();
        return first(sample -> sample.gallons() - before >= gallons);
    }

    /** For a duration, this may be later than the run was stopped. */
    Optional<Instant> met(Goal goal) {
        Double gallons = goal.gallons();
        return gallons != null ? made(gallons) : reached(Phase.PRODUCING).map(from -> from.plus(goal.production()));
    }

    private Optional<Instant> first(Predicate<Sample> wanted) {
        return samples.stream().filter(wanted).map(Sample::at).findFirst();
    }
}
