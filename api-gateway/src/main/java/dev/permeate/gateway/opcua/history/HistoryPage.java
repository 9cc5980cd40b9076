package dev.permeate.gateway.opcua.history;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one HistoryRead gives for one node.
 *
 * @param rest reads the next page; null if this is the last
 */
record HistoryPage<T>(List<T> entries, @Nullable Supplier<HistoryPage<T>> rest) {}
