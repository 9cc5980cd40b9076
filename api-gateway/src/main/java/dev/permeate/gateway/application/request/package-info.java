/**
 * Requests to the other services over Kafka, and their replies.
 * Nothing is checked here, so no door may use it.
 */
package dev.permeate.gateway.application.request;
