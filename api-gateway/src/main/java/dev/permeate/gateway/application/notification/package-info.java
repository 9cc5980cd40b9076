/**
 * Tests of the notification targets.
 * The alarm service sends them, and answers through the journal.
 */
package dev.permeate.gateway.application.notification;
