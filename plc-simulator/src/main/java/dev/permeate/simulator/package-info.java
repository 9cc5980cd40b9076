/**
 * Simulated watermakers and plain register banks that speak Modbus TCP, and misbehave on request. They share no code
 * with the product that they are used to test.
 */
package dev.permeate.simulator;
