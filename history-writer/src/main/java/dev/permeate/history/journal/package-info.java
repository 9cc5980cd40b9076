/**
 * Stores events, each once.
 * Searches them, and counts the alarms among them.
 */
package dev.permeate.history.journal;
