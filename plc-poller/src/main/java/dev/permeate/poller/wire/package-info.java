/** Connections that carry bytes for a driver. Each sends what it is given once, and never reconnects by itself. */
package dev.permeate.poller.wire;
