/**
 * The demo's routes to the simulator.
 * They are relayed to its control port once the caller has been checked.
 */
package dev.permeate.gateway.rest.simulator;
