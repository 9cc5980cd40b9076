/**
 * The entry to the pure core: it takes a unit's state and one input, and gives the next state and the outputs.
 * It hands each input to admission, stop, sequence and run, which do the work.
 */
package dev.permeate.orchestrator.control;
