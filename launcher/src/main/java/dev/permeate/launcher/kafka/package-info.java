/**
 * Runs the embedded Kafka broker, mends its files after a power cut or a full disk, and limits the room that scans take
 * in it.
 */
package dev.permeate.launcher.kafka;
