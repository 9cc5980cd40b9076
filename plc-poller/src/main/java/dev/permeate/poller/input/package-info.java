/**
 * Keeps the values that come from elsewhere than a unit's PLC, for its scans and guards. It reads them from Kafka, and
 * passes on the tags that are other units' sources.
 */
package dev.permeate.poller.input;
