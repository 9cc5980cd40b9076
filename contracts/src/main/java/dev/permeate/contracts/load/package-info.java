/**
 * Reads fleet and profile files into the model, and reports every fault with its line. Neither the model nor the
 * messages depend on it.
 */
package dev.permeate.contracts.load;
