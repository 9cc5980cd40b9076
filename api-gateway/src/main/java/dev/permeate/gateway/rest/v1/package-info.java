/**
 * The v1 API, which old clients still use.
 * Its register numbers and odd shapes stay in this package.
 */
package dev.permeate.gateway.rest.v1;
