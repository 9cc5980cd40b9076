/**
 * Who a caller is and what it may do: logins, roles, rate limits and the access journal.
 * A door gets a caller from Logins, and every other entry point asks Guard about it.
 */
package dev.permeate.gateway.application.access;
