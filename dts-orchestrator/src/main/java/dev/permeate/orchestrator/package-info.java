/**
 * The service that decides on commands, runs their sequences and follows runs.
 * This package connects the pure core in {@code control} to Kafka and to the metrics.
 */
package dev.permeate.orchestrator;
