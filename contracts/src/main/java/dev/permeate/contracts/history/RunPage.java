package dev.permeate.contracts.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page of the run log. {@code next} is null on the last. */
public record RunPage(List<LoggedRun> runs, Slice.@Nullable Position next) {}
