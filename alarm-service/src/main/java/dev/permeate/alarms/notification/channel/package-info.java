/**
 * Sends one notification by webhook or by mail.
 * It words and escapes the text for each chat service, and says whether a failure is worth a retry.
 */
package dev.permeate.alarms.notification.channel;
