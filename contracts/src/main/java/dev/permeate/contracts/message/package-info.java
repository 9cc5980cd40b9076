/**
 * The messages on the Kafka topics, the list of topics, and the JSON that they are written in. Services talk to one
 * another through these and nothing else.
 */
package dev.permeate.contracts.message;
