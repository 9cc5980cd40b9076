/**
 * The settings of the gateway.
 * The application layer and the doors both read them.
 */
package dev.permeate.gateway.settings;
