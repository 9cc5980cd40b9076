/**
 * What the drivers for OPC UA, S7 and EtherNet/IP have in common. Their protocols open a session, and then read and write
 * typed values by name or place. The safety rules are kept here, once, and each protocol only makes the requests.
 */
package dev.permeate.poller.typed;
