/**
 * Says when the disk that holds Permeate's data counts as low. The alarm service warns, and the launcher makes room, by
 * the same mark.
 */
package dev.permeate.contracts.disk;
