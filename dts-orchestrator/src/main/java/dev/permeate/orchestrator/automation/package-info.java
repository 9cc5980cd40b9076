/**
 * Joins targets, schedules and the start permit to the commands: carries out changes to them, and sends the stops and
 * starts that they call for.
 */
package dev.permeate.orchestrator.automation;
