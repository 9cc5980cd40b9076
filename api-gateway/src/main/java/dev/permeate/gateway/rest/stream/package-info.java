/**
 * The live stream of the v2 API.
 * It writes a subscription as server-sent events.
 */
package dev.permeate.gateway.rest.stream;
