/**
 * The ways in which vendors write Modbus addresses, such as {@code 40017} or {@code V2000}. Each is turned into a table
 * and a zero-based address when a profile is read.
 */
package dev.permeate.contracts.address;
