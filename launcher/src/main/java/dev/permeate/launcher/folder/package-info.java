/**
 * The data folder, in which a stack keeps everything that it stores, and the {@code backup} and {@code restore}
 * commands that copy it.
 */
package dev.permeate.launcher.folder;
