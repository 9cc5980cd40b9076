/** Plays the tank senders of the demo: it reads the simulator's tanks, and sends their levels to the gateway. */
package dev.permeate.launcher.demo;
