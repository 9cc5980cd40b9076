/**
 * Builds the run log from the orchestrator's events and from the key scans.
 * The order in which they arrive makes no difference.
 */
package dev.permeate.history.runs;
