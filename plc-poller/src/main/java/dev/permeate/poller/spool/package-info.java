/**
 * Keeps snapshots and events on disk until Kafka has them.
 * The spool has a size limit, survives a crash, and counts whatever it has to drop.
 */
package dev.permeate.poller.spool;
