/**
 * What the poller asks of a protocol: read these tags, write this value once after a last check, release a pulse.
 * The values and results here are the same for every protocol.
 */
package dev.permeate.poller.driver;
