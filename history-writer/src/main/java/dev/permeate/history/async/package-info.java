/**
 * Loops and pauses for Mutiny pipelines.
 * No thread waits in any of them.
 */
package dev.permeate.history.async;
