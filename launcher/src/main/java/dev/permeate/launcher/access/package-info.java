/**
 * The {@code user} and {@code token} commands, which edit the access file and keep its comments, and the first admin of
 * a new installation.
 */
package dev.permeate.launcher.access;
