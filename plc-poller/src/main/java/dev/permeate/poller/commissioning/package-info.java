/** The programs behind {@code permeate probe} and {@code permeate import opcua}. They use the drivers with no service around them, and never write. */
package dev.permeate.poller.commissioning;
