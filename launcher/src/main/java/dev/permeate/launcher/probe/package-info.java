/** {@code permeate probe}, and the way in which a command borrows the poller's drivers. */
package dev.permeate.launcher.probe;
