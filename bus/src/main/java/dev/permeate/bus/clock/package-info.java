/**
 * The wall clock that the services share, which follows the Kafka broker's when the host's is wrong.
 * It counts its steps, so that stored delays and deadlines can be moved with them.
 */
package dev.permeate.bus.clock;
