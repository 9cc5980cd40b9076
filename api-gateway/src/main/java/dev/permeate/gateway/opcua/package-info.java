/**
 * The OPC UA door: a server on Eclipse Milo, put together from the packages beneath this one.
 * Like every door it only translates, and none of it is loaded unless it has a port.
 */
package dev.permeate.gateway.opcua;
