/**
 * Finds the caller of an HTTP request, from its header, cookie or address.
 * It also serves login and logout, and keeps the pages of other sites out.
 */
package dev.permeate.gateway.rest.login;
