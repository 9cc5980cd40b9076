/**
 * The access file, which says who may log in and with which roles on which units: its model, and {@code AccessLoader},
 * which reads it.
 */
package dev.permeate.contracts.access;
