package dev.permeate.launcher.backup;

/**
 * A record of a compacted topic, as a backup holds it.
 *
 * @param epoch from the header of a unit's state; 0 for a record that has none
 */
record StateRecord(String topic, int partition, String key, String value, long epoch) {}
