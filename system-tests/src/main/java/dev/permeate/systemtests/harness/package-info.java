/**
 * Starts real stacks through the launcher, and reaches into them by HTTP, Kafka and SQL. The system tests, the drill
 * and the benchmark share it.
 */
package dev.permeate.systemtests.harness;
