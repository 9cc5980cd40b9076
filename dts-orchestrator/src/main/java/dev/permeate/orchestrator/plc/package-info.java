/**
 * What the poller tells of a PLC: observed values, replies to requests, and the state of the link.
 * These are plain values, which every other package may use.
 */
package dev.permeate.orchestrator.plc;
