/**
 * Sends snapshots and events to Kafka without ever making a scan wait.
 * While Kafka is slow or away they go to the spool, and are sent when it is back.
 */
package dev.permeate.poller.outbox;
