/**
 * Judges a membrane by the flow per PSI of its unit's runs.
 * Keeps the time at which its baseline was last reset.
 */
package dev.permeate.history.membrane;
