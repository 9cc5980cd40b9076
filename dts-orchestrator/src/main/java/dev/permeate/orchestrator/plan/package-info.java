/**
 * What can be worked out from a profile alone: which sequence applies, and what a mode means.
 * It keeps no state.
 */
package dev.permeate.orchestrator.plan;
