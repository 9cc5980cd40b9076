/**
 * The queries that the gateway sends to history-writer, and their results.
 * They travel as JSON over HTTP, and not on a topic.
 */
package dev.permeate.contracts.history;
