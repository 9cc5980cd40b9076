/**
 * The Modbus driver: it plans reads, learns what a PLC refuses, turns words into values, and frames requests for TCP.
 * Tables, addresses, function codes and exception codes are known only here.
 */
package dev.permeate.poller.modbus;
