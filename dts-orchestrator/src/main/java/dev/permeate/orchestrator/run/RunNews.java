package dev.permeate.orchestrator.run;

/** What {@link RunTracker} made of an observation. A stop uses it to stay with its own run. */
public sealed interface RunNews {
    /** It did not show the mode, or it is older than what is known. */
    record Ignored() implements RunNews {}

    record Unchanged() implements RunNews {}

    /** The mode has changed, or the unit is seen again after a gap. */
    record Changed() implements RunNews {}

    /** The unit is seen again after a gap, and the run that was under way still is. */
    record SameRunAfterGap() implements RunNews {}

    /** Nothing proves that the run outlasted a gap, so it has been closed. Whatever is under way counts as a new run. */
    record UnclearAfterGap(String closedRun) implements RunNews {}
}
