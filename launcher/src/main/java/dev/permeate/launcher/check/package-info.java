/**
 * The {@code check} command, which loads a fleet or profile file as the services would, and prints its faults or its
 * read plan.
 */
package dev.permeate.launcher.check;
