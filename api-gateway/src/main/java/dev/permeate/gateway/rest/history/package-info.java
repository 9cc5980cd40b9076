/**
 * The history routes of the v2 API.
 * The history writer has the answers.
 */
package dev.permeate.gateway.rest.history;
