/** Adds up the run log and the journal for each unit and period. */
package dev.permeate.history.report;
