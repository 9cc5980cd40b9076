/**
 * The {@code bench} command, which measures speed and memory under load and compares each figure with its target.
 */
package dev.permeate.systemtests.bench;
