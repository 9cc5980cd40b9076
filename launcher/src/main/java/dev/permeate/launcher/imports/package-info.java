/**
 * The {@code import} command, which turns a tag list that was exported from CLICK or Kepware software into a profile.
 */
package dev.permeate.launcher.imports;
