package dev.permeate.history.samples;

import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.message.Json;
import dev.permeate.history.database.Database;
import dev.permeate.history.database.Sql;
import dev.permeate.history.database.Text;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.Layout;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The keys of units and layouts. A key never changes, so each replica remembers those that it has met. */
@Singleton
public final class Catalogue {
    private static final int MAX_REMEMBERED_LAYOUTS = 256;

    private final Database database;
    private final Map<String, Integer> unitKeys = new ConcurrentHashMap<>();
    private final Map<Layout, Integer> layoutKeys = new ConcurrentHashMap<>();
    private final Map<Integer, Layout> layouts = new ConcurrentHashMap<>();
    private final Set<Keys> registered = ConcurrentHashMap.newKeySet();

    record Keys(int unit, int layout) {}

    Catalogue(Database database) {
        this.database = database;
    }

    /** Empty if nothing of the unit has been stored. */
    public Optional<Integer> unitKey(String unit) {
        Integer known = unitKeys.get(unit);
        if (known != null || !Text.isStorable(unit)) {
            return Optional.ofNullable(known);
        }
        Optional<Integer> found = database.first(row -> row.getInteger(0), "select key from unit where id = $1", unit);
        found.ifPresent(key -> unitKeys.put(unit, key));
        return found;
    }

    /** Every tag that the unit has had. */
    public List<String> storedTags(String unit) {
        return unitKey(unit).map(key -> storedTags(database, key)).orElse(List.of());
    }

    List<String> storedTags(Sql sql, int unitKey) {
        return sql
                .list(row -> row.getInteger(0), "select layout_key from unit_layout where unit_key = $1", unitKey)
                .stream()
                .flatMap(key -> layout(sql, key).tags().stream())
                .distinct()
                .toList();
    }

    Layout layout(Sql sql, int key) {
        Layout layout = layouts.get(key);
        if (layout == null) {
            layout = sql.first(
                            row -> new Layout(List.of(row.getArrayOfStrings(0)), row.getInteger(1)),
                            "select tags, hold_ms from layout where key = $1 and format = $2",
                            key,
                            (short) Cells.FORMAT)
                    .orElseThrow(() -> new IllegalStateException("A newer release wrote layout " + key));
            remember(layouts, key, layout);
        }
        return layout;
    }

    /** Gives the keys for a unit's scans of this layout, and makes them if they are new. */
    Keys register(String unit, int layoutKey) {
        int unitKey = unitKey(unit).orElseGet(() -> {
            database.run("insert into unit (id) values ($1) on conflict do nothing", unit);
            return unitKey(unit).orElseThrow();
        });
        Keys keys = new Keys(unitKey, layoutKey);
        if (!registered.contains(keys)) {
            database.run("insert into unit_layout values ($1, $2) on conflict do nothing", unitKey, layoutKey);
            registered.add(keys);
        }
        return keys;
    }

    int layoutKey(Layout layout) {
        Integer key = layoutKeys.get(layout);
        if (key == null) {
            key = database.first(
                            row -> row.getInteger(0),
                            """
                            insert into layout (digest, format, hold_ms, tags) values ($1, $2, $3, $4)
                            on conflict (digest) do update set format = excluded.format returning key""",
                            digest(layout),
                            (short) Cells.FORMAT,
                            layout.holdMillis(),
                            layout.tags().toArray(String[]::new))
                    .orElseThrow();
            remember(layoutKeys, layout, key);
        }
        return key;
    }

    private static <K, V> void remember(Map<K, V> memory, K key, V value) {
        if (memory.size() >= MAX_REMEMBERED_LAYOUTS) {
            memory.clear();
        }
        memory.put(key, value);
    }

    private static Buffer digest(Layout layout) {
        return Buffer.buffer(Digests.sha256(Json.write(List.of(Cells.FORMAT, layout.holdMillis(), layout.tags()))));
    }
}
