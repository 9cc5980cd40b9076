/**
 * Decides what one destination is sent and when: reminders, digests of a flood, retries and their order.
 * It does no I/O, and is told the time.
 */
package dev.permeate.alarms.notification.schedule;
