/**
 * Reads the URL of a PostgreSQL server. The launcher and history-writer share this, so that they agree on the server
 * and on how the connection is protected.
 */
package dev.permeate.contracts.database;
