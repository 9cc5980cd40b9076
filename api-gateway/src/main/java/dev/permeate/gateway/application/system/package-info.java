/**
 * The health of the whole system.
 * It comes from the services' heartbeats and the units' links.
 */
package dev.permeate.gateway.application.system;
