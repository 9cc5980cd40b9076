package dev.permeate.contracts.imports;

import dev.permeate.contracts.fleet.OpcUaServer;
import java.util.List;

/**
 * What {@code permeate import opcua} asks of the poller's code, which it runs as a program of its own.
 *
 * @param include patterns for the paths to take; none for all
 * @param data the folder with the poller's certificate
 */
public record BrowseOrder(
        OpcUaServer server,
        List<String> include,
        List<String> exclude,
        int maxDepth,
        int maxNodes,
        String id,
        ProfileFormat format,
        String data) {}
