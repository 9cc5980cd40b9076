/**
 * The fleet as OPC UA nodes: places, units, tags, methods and conditions.
 * A node is made from the live state when a request names it and is then dropped, so none can be out of date.
 */
package dev.permeate.gateway.opcua.node;
