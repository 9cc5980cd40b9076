/** Reads tags in few requests, whatever the protocol, and learns which requests a device does not accept. */
package dev.permeate.poller.plan;
