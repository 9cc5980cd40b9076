/**
 * The bytes in which a scan's values are stored.
 * The samples view in SQL reads the same format.
 */
package dev.permeate.history.packing;
