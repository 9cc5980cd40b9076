package dev.permeate.history.maintenance;

import java.time.Instant;

/** A run's feed pressure in the first and the last minute of its steady production. */
record FeedRun(String id, Instant started, double first, double last) {}
