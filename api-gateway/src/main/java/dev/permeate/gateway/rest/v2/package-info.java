/**
 * The resources of the v2 API.
 * Each translates a request for the application layer, and returns a record.
 */
package dev.permeate.gateway.rest.v2;
