/**
 * What a unit may be asked to do by itself. The gateway checks a request here so that it can refuse it at once, and the
 * orchestrator checks again, since any Kafka client can send it a command.
 */
package dev.permeate.contracts.automation;
