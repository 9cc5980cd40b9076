/**
 * The port on which the gateway asks its typed queries.
 * It limits their size and number, and knows nothing of users.
 */
package dev.permeate.history.query;
