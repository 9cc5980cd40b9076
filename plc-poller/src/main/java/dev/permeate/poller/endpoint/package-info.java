/**
 * Decides whose turn it is at each connection, so that one request is in flight and writes go ahead of scans.
 * Units that are reached through the same endpoint share one queue.
 */
package dev.permeate.poller.endpoint;
