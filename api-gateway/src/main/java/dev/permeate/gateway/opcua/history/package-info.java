/**
 * The HistoryRead service of OPC UA Part 11, with the aggregates of Part 13.
 * Each kind of read turns into typed history queries, a page at a time.
 */
package dev.permeate.gateway.opcua.history;
