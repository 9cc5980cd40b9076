/**
 * The v2 routes for stored values, events, alarm statistics, runs and membrane health.
 * They answer with one page of JSON, or with the whole range as a CSV file.
 */
package dev.permeate.gateway.rest.history;
