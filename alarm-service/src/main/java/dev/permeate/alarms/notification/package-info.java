/**
 * Reads the journal for each destination in the fleet file, and has its notifications delivered.
 * The threads and Kafka consumers are here, and the decisions are in the packages below.
 */
package dev.permeate.alarms.notification;
