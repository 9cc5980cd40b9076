/**
 * Says which of a profile's maintenance items are due, by the run log and the calendar, and warns of a clogging filter.
 * Keeps the service log.
 */
package dev.permeate.history.maintenance;
