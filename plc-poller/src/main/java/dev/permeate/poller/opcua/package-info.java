/** The driver that is a client of OPC UA servers, and the browsing of one into a profile. */
package dev.permeate.poller.opcua;
