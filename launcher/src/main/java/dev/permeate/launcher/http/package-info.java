/** Calls the HTTP servers that the launcher itself has started. */
package dev.permeate.launcher.http;
