/**
 * Judges what the simulated PLCs received in a drill against the safety rules. It is pure logic, so that it can itself
 * be tested.
 */
package dev.permeate.systemtests.drill.judge;
