package dev.permeate.history.samples;

import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.message.Json;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.database.StorableText;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.ScanLayout;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The keys of units and layouts. A key never changes, so each replica remembers those that it has met. */
@Singleton
public final class Catalogue {
    private static final int MAX_REMEMBERED_LAYOUTS = 256;
    private static final int NO_KEY = -1;

    private final HistoryDatabase database;
    private final Map<String, Integer> unitKeys = new ConcurrentHashMap<>();
    private final Map<ScanLayout, Integer> layoutKeys = new ConcurrentHashMap<>();
    private final Map<Integer, ScanLayout> layouts = new ConcurrentHashMap<>();
    private final Set<Keys> registered = ConcurrentHashMap.newKeySet();

    record Keys(int unit, int layout) {}

    Catalogue(HistoryDatabase database) {
        this.database = database;
    }

    /** Empty if nothing of the unit has been stored. */
    public Uni<Optional<Integer>> unitKey(String unit) {
        Integer known = unitKeys.get(unit);
        if (known != null || !StorableText.isStorable(unit)) {
            return Uni.createFrom().item(Optional.ofNullable(known));
        }
        return database.first(row -> row.getInteger(0), "select key from unit where id = $1", unit)
                .invoke(found -> found.ifPresent(key -> unitKeys.put(unit, key)));
    }

    /** Every tag that the unit has had. */
    public Uni<List<String>> storedTags(String unit) {
        return unitKey(unit)
                .chain(key -> key.isEmpty() ? Uni.createFrom().item(List.of()) : storedTags(database, key.get()));
    }

    Uni<List<String>> storedTags(Sql sql, int unitKey) {
        return sql.list(row -> row.getInteger(0), "select layout_key from unit_layout where unit_key = $1", unitKey)
                .chain(keys -> layouts(sql, keys))
                .map(found -> found.values().stream()
                        .flatMap(layout -> layout.tags().stream())
                        .distinct()
                        .toList());
    }

    /** The layouts of these keys, in their order. */
    Uni<Map<Integer, ScanLayout>> layouts(Sql sql, List<Integer> keys) {
        Map<Integer, ScanLayout> found = new LinkedHashMap<>();
        return Steps.each(keys, key -> layout(sql, key).invoke(layout -> found.put(key, layout)))
                .replaceWith(found);
    }

    /** Gives the keys of each snapshot's unit and layout, and first stores those that are new. */
    Uni<List<Keys>> register(List<PackedSnapshot> snapshots) {
        return layoutKeys(snapshots).chain(batchLayouts -> {
            List<Keys> keys = new ArrayList<>(snapshots.size());
            List<Integer> unregistered = new ArrayList<>();
            for (PackedSnapshot snapshot : snapshots) {
                Keys known = new Keys(
                        unitKeys.getOrDefault(snapshot.unit(), NO_KEY),
                        batchLayouts.getOrDefault(snapshot.layout(), NO_KEY));
                if (!registered.contains(known)) {
                    unregistered.add(keys.size());
                }
                keys.add(known);
            }
            return Steps.each(
                            unregistered,
                            i -> register(snapshots.get(i).unit(), keys.get(i).layout())
                                    .invoke(made -> keys.set(i, made)))
                    .replaceWith(keys);
        });
    }

    /** Hashing a layout hashes every tag's name, so a batch's few layouts are told apart by identity. */
    private Uni<IdentityHashMap<ScanLayout, Integer>> layoutKeys(List<PackedSnapshot> snapshots) {
        IdentityHashMap<ScanLayout, Integer> keys = new IdentityHashMap<>();
        snapshots.forEach(snapshot -> keys.put(snapshot.layout(), NO_KEY));
        return Steps.each(
                        List.copyOf(keys.keySet()), layout -> layoutKey(layout).invoke(key -> keys.put(layout, key)))
                .replaceWith(keys);
    }

    private Uni<Keys> register(String unit, int layoutKey) {
        Uni<Optional<Integer>> newUnit = database.run("insert into unit (id) values ($1) on conflict do nothing", unit)
                .chain(() -> unitKey(unit));
        String link = "insert into unit_layout values ($1, $2) on conflict do nothing";
        return unitKey(unit)
                .chain(known -> known.isPresent() ? Uni.createFrom().item(known) : newUnit)
                .map(unitKey -> new Keys(unitKey.orElseThrow(), layoutKey))
                .call(keys -> registered.contains(keys) ? Steps.done() : database.run(link, keys.unit(), layoutKey))
                .invoke(registered::add);
    }

    private Uni<ScanLayout> layout(Sql sql, int key) {
        ScanLayout known = layouts.get(key);
        if (known != null) {
            return Uni.createFrom().item(known);
        }
        return sql.first(
                        row -> new ScanLayout(List.of(row.getArrayOfStrings(0)), row.getInteger(1)),
                        "select tags, hold_ms from layout where key = $1 and format = $2",
                        key,
                        (short) Cells.FORMAT)
                .map(found -> found.orElseThrow(() -> new IllegalStateException("A newer release wrote layout " + key)))
                .invoke(layout -> remember(layouts, key, layout));
    }

    private Uni<Integer> layoutKey(ScanLayout layout) {
        Integer known = layoutKeys.get(layout);
        if (known != null) {
            return Uni.createFrom().item(known);
        }
        String insert = """
                insert into layout (digest, format, hold_ms, tags) values ($1, $2, $3, $4)
                on conflict (digest) do update set format = excluded.format returning key""";
        String[] tags = layout.tags().toArray(String[]::new);
        return database.one(
                        row -> row.getInteger(0),
                        insert,
                        digest(layout),
                        (short) Cells.FORMAT,
                        layout.holdMillis(),
                        tags)
                .invoke(key -> remember(layoutKeys, layout, key));
    }

    private static <K, V> void remember(Map<K, V> memory, K key, V value) {
        if (memory.size() >= MAX_REMEMBERED_LAYOUTS) {
            memory.clear();
        }
        memory.put(key, value);
    }

    private static Buffer digest(ScanLayout layout) {
        return Buffer.buffer(Digests.sha256(Json.write(List.of(Cells.FORMAT, layout.holdMillis(), layout.tags()))));
    }
}
