/**
 * The expressions of alarms, guards and derived tags, which are written in a subset of CEL. This package parses, checks
 * and evaluates them.
 */
package dev.permeate.contracts.expression;
