/**
 * Carries out reads, guarded writes and pulses on request, and answers and journals them.
 * A pulse is noted on disk, and its release is tried until the PLC confirms it.
 */
package dev.permeate.poller.control;
