/**
 * Starts the poller and wires its parts together. Before the framework is up, it releases the pulses that a killed
 * poller left. This is the only package that knows which driver is in use.
 */
package dev.permeate.poller;
