/**
 * Records, journals and answers whatever becomes of a command.
 * It owns the recent commands, their replies and the activity that the API shows.
 */
package dev.permeate.orchestrator.command;
