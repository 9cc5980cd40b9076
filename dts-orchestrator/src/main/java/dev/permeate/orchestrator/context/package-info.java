/**
 * What every part of the core is given while one input is handled.
 * That is the unit, the time, the link, and a place for requests and events.
 */
package dev.permeate.orchestrator.context;
