/** Takes the values that callers send for the units' inputs, and passes them on to the pollers. */
package dev.permeate.gateway.application.input;
