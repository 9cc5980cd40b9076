/**
 * Stores scans, and makes their minute summaries.
 * Reads both back.
 */
package dev.permeate.history.samples;
