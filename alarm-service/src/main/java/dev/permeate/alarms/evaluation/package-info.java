/**
 * The pure core: a unit's state and one input give its next state and its alarm events.
 * Begin with {@link dev.permeate.alarms.evaluation.Evaluator}. The stored format is here too.
 */
package dev.permeate.alarms.evaluation;
