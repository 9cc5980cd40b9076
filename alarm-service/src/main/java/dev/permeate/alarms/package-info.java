/**
 * The alarm service: it evaluates each unit's alarm rules, and notifies people of the alarms.
 * This package only starts the two halves and connects the evaluation to the bus.
 */
package dev.permeate.alarms;
