/**
 * The {@code demo}, {@code run} and {@code simulate} commands. The first two run Kafka, PostgreSQL and the five
 * services together on one machine.
 */
package dev.permeate.launcher.stack;
