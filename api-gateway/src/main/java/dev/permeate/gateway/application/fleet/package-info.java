/** Changes to the fleet: its units, profiles, parameters and notification targets, each published as a revision. */
package dev.permeate.gateway.application.fleet;
