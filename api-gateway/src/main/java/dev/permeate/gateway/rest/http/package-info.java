/**
 * What all of the REST door's routes share: bodies, parameters, JSON, size limits and TLS.
 * This is also the one place where a refusal becomes an HTTP status.
 */
package dev.permeate.gateway.rest.http;
