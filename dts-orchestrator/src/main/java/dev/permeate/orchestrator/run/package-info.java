/**
 * Follows the unit's mode and its runs, and tells the panel's doing from ours and the PLC's.
 * It owns the mode, the run and what was last observed.
 */
package dev.permeate.orchestrator.run;
