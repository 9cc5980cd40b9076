/** What keeps a unit from being started: a lock-out or lay-up, and the alarms of its {@code stop_on}. */
package dev.permeate.orchestrator.permit;
