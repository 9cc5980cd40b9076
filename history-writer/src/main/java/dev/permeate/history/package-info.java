/**
 * history-writer stores snapshots and events in PostgreSQL, and answers queries about them.
 * This package holds its background work.
 */
package dev.permeate.history;
