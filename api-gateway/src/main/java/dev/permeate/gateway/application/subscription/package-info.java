/**
 * Sends the changes of the live state to the callers that follow them.
 * A slow subscriber never delays another, and never misses an alarm unnoticed.
 */
package dev.permeate.gateway.application.subscription;
