/**
 * The resources of the v2 API: each translates a request for the application layer, and returns a record.
 * A route's method name is its operationId, and its Javadoc and its records' are published in the OpenAPI document.
 */
package dev.permeate.gateway.rest.v2;
