/**
 * Monitored items: what subscriptions are told of values and alarms.
 * They are fed from the live state, on threads of their own.
 */
package dev.permeate.gateway.opcua.item;
