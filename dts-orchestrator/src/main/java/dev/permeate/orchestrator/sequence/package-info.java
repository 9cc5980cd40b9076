/**
 * Runs the steps of a profile's sequence, and sees to it that every pulse is released.
 * It owns the running sequence and the open pulse.
 */
package dev.permeate.orchestrator.sequence;
