/**
 * Decides whether a command is accepted, joined to a stop or refused, and passes on single writes.
 * It owns the commands whose callers have had no reply yet.
 */
package dev.permeate.orchestrator.admission;
