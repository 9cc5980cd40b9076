/**
 * A unit's whole state, and the versioned record in which it is stored.
 * Also what a step of the clock does to that state and to the times of inputs.
 */
package dev.permeate.orchestrator.state;
