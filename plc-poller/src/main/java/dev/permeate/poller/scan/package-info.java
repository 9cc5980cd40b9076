/**
 * Reads each unit's tags on its schedule, and turns them into snapshots.
 * It also follows whether each link is up, and probes the units that are down.
 */
package dev.permeate.poller.scan;
