/**
 * The model of a profile, which describes a kind of unit as data: its tags, derived tags and alarm rules. The package
 * {@code load} reads it from a file.
 */
package dev.permeate.contracts.profile;
