/**
 * Takes requests from Kafka, and works out from the consumer group which units are this poller's.
 * A write is passed on at most once, and only after its offset is committed.
 */
package dev.permeate.poller.intake;
