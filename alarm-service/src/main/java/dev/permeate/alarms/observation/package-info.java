/**
 * What is known of a unit: its latest values, how long they have been unchanged, and how its scans arrive.
 * Alarm rules are evaluated against this. All of it is immutable, and none of it does I/O.
 */
package dev.permeate.alarms.observation;
