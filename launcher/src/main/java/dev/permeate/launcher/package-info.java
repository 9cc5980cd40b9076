/**
 * The {@code permeate} command. It parses the command line, and leaves each subcommand to one of the packages beneath
 * it.
 */
package dev.permeate.launcher;
