/**
 * Judges a membrane by the flow per PSI and the TDS of its unit's runs, and forecasts when it will need cleaning.
 * Keeps the time at which its baseline was last reset.
 */
package dev.permeate.history.membrane;
