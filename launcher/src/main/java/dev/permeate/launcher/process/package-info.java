/**
 * Starts child processes, keeps their logs, restarts those that exit, and stops them in order, even if the launcher
 * itself is killed.
 */
package dev.permeate.launcher.process;
