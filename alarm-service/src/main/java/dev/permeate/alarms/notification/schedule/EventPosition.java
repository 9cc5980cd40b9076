package dev.permeate.alarms.notification.schedule;

/** The position of an event on the events topic. */
public record EventPosition(int partition, long offset) {}
