/** The driver for Siemens S7 PLCs, by S7 communication over ISO-on-TCP. */
package dev.permeate.poller.s7;
