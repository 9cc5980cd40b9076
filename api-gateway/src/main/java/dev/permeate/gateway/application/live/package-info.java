/**
 * The present state of every unit, kept up to date from Kafka.
 * Doors read it through Units, which checks the caller.
 */
package dev.permeate.gateway.application.live;
