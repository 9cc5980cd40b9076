/**
 * Lists of alarms, and an operator's actions on them.
 * The alarm service decides on each action.
 */
package dev.permeate.gateway.application.alarm;
