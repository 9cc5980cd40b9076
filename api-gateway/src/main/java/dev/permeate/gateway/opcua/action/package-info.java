/**
 * The Write and Call services: tag writes, inputs, commands and alarm actions.
 * They go by a node's id alone, since a caller may operate a unit that it may not read.
 */
package dev.permeate.gateway.opcua.action;
