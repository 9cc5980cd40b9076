/**
 * The kinds of notification, and the destinations that want them.
 * Both the scheduling and the channels work with these types.
 */
package dev.permeate.alarms.notification.message;
