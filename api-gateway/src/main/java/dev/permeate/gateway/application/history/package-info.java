/**
 * Asks history-writer about the past on behalf of a caller.
 * It checks the caller's roles and rate, and narrows each query to what they may see.
 */
package dev.permeate.gateway.application.history;
