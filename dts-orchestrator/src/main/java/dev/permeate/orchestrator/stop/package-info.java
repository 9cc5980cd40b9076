/**
 * Carries out an accepted stop until the pump reads off, and keeps it to its own run.
 * It owns the stop and its phase. Begin with {@code StopProcedure}.
 */
package dev.permeate.orchestrator.stop;
