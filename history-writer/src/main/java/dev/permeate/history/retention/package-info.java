/**
 * How long each kind of record is kept, even if the clock is wrong.
 * Removes what is older.
 */
package dev.permeate.history.retention;
