/**
 * The {@code drill} command, which sends commands while it kills processes and cuts links, and then has the outcome
 * judged.
 */
package dev.permeate.systemtests.drill;
