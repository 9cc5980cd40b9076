package dev.permeate.contracts.load;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.fleet.Fleet;

/**
 * A fleet that has loaded without faults.
 *
 * @param tree the same as JSON, in the fleet file's keys, with each profile in place of its file's name
 */
public record LoadedFleet(Fleet fleet, ObjectNode tree) {}
