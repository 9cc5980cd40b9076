/**
 * What every service gets at start-up: its settings, the fleet file, health checks and heartbeats.
 * A service adds its own readiness, figures and problems through {@link dev.permeate.bus.service.Vitals}.
 */
package dev.permeate.bus.service;
