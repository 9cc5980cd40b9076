/**
 * Watches the machine that Permeate itself runs on.
 * It reports a nearly full disk, and the problems that the launcher has found.
 */
package dev.permeate.alarms.host;
