/**
 * The ways in which a request can come to nothing.
 * Every door translates these, and nothing else, into its own errors.
 */
package dev.permeate.gateway.application.refusal;
