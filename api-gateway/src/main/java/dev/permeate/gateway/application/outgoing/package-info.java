/**
 * Sends the gateway's commands, requests and events to Kafka through SmallRye emitters.
 * Nothing is checked here, so no door may use it.
 */
package dev.permeate.gateway.application.outgoing;
