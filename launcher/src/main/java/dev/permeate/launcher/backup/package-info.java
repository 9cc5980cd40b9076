/** Backups of a stopped or a running stack, and what a restored one needs before its services start. */
package dev.permeate.launcher.backup;
