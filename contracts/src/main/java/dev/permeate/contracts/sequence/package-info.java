/**
 * The parts of a profile that control works from: the sequences that carry out commands, and how a watermaker's runs
 * show in its tags.
 */
package dev.permeate.contracts.sequence;
