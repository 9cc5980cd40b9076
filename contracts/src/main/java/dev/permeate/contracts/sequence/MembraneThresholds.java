package dev.permeate.contracts.sequence;

/**
 * When a membrane needs cleaning. Each percentage says how far a run's flow per PSI has fallen below the baseline, and
 * so is positive.
 *
 * @param cleanAtPercent a fall of this much or more advises cleaning
 * @param recoveredWithinPercent a run that has fallen no further than this withdraws the advice. It is well short of
 *     {@code cleanAtPercent}, so that the scatter between runs does not withdraw it
 * @param baselineWithinPercent a run that has fallen further than this does not join the baseline, which it would drag
 *     down after it
 * @param baselineRuns the baseline is the mean of at most this many runs
 */
public record MembraneThresholds(
        double cleanAtPercent, double recoveredWithinPercent, double baselineWithinPercent, int baselineRuns) {
    public static final MembraneThresholds DEFAULT = new MembraneThresholds(10, 5, 3, 3);
}
