/**
 * Kafka clients: how they are made, the one consumer loop, and sending without blocking.
 * It also creates the topics, and checks the brokers for faults that an administrator has to mend.
 */
package dev.permeate.bus.kafka;
