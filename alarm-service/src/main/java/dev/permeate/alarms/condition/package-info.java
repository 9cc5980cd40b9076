/**
 * The OPC UA Part 9 state machine of one alarm: active, acknowledged, confirmed, shelved and so on.
 * It knows nothing of tags, delays or messages.
 */
package dev.permeate.alarms.condition;
