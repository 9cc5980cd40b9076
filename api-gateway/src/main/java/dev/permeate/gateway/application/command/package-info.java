/**
 * Commands, tag writes and raw register access, with their checks.
 * What is refused here is journalled here, since the orchestrator never hears of it.
 */
package dev.permeate.gateway.application.command;
