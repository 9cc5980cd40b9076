/** Keeps a unit's schedules, and sends the command of each when its time comes: once, and never late. */
package dev.permeate.orchestrator.schedule;
