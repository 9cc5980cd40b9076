/**
 * Modbus arithmetic: how a tag's value is laid out in registers, and how tags are gathered into few read requests. The
 * poller's Modbus driver is its main user.
 */
package dev.permeate.contracts.register;
