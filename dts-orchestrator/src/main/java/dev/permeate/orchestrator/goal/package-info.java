/**
 * Measures each run, and decides when it is to stop by itself: at its target, at a time limit, or as the second half of a
 * flush. It keeps that stop owed until the run has been stopped. The package {@code stop} carries it out.
 */
package dev.permeate.orchestrator.goal;
