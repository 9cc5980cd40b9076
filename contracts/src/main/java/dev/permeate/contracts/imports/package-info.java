/** Reads what spreadsheets and vendors' tools export: lists of tags, and lists of units. */
package dev.permeate.contracts.imports;
