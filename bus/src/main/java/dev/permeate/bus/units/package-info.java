/**
 * Runs a pure {@link dev.permeate.bus.units.UnitLogic} for each unit that this replica holds.
 * It stores each state before sending its outputs, so that a crash loses no decision and repeats none.
 */
package dev.permeate.bus.units;
