/**
 * Who an OPC UA request comes from, how late it is, and what its refusal is called.
 * The limits on connections, sessions and requests are here too.
 */
package dev.permeate.gateway.opcua.session;
