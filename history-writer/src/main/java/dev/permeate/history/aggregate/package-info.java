/**
 * Averages, extremes and counts of values in buckets of time, from scans and from minute summaries.
 * Nothing here touches the database.
 */
package dev.permeate.history.aggregate;
