/**
 * Reads snapshots, backfill and events from Kafka in batches.
 * A batch is committed only once it is stored.
 */
package dev.permeate.history.intake;
