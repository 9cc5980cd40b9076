/**
 * The model of the fleet file: the units, each with its PLC and its profile, and who is notified of alarms. The package
 * {@code load} reads it from a file.
 */
package dev.permeate.contracts.fleet;
