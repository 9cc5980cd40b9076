/**
 * Writes the v2 OpenAPI document from the resources, their records and their Javadoc.
 * It runs during the build, and never in the gateway.
 */
package dev.permeate.gateway.rest.openapi;
