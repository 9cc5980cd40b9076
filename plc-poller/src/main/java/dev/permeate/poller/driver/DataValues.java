package dev.permeate.poller.driver;

import dev.permeate.contracts.expression.Derivation;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.input.LatestInputs;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values of one read. They are kept in the maps that a snapshot carries, so that a scan copies nothing, and all count
 * as being as old as the first.
 */
public final class DataValues {
    private final Map<String, Object> good = new LinkedHashMap<>(64);
    private final Map<String, Status> bad = new LinkedHashMap<>();
    private final Map<String, List<Integer>> raw = new LinkedHashMap<>();
    private @Nullable Moment oldest;
    private @Nullable Map<String, String> wireText;

    /** One that also keeps what each tag was on the wire, for a person to look at. */
    public static DataValues withWireText() {
        DataValues values = new DataValues();
        values.wireText = new HashMap<>();
        return values;
    }

    public boolean keepsWireText() {
        return wireText != null;
    }

    public void putWireText(String tag, String text) {
        Objects.requireNonNull(wireText).put(tag, text);
    }

    /** Empty if the tag was not read. */
    public String wireText(String tag) {
        return Objects.requireNonNull(wireText).getOrDefault(tag, "");
    }

    public void put(String tag, DataValue read) {
        oldest = oldest == null ? read.time() : oldest;
        if (read.value() == null) {
            bad.put(tag, read.status());
        } else {
            good.put(tag, read.value());
        }
    }

    /** For a tag that the profile marks {@code raw}: the words that its value was decoded from. */
    public void putRaw(String tag, List<Integer> words) {
        raw.put(tag, words);
    }

    /** Adds the unit's inputs and computes its derived tags, once the driver has given all the others. */
    public void complete(Unit unit, LatestInputs inputs, Clock clock) {
        oldest = oldest == null ? Moment.now(clock) : oldest;
        inputs.fill(unit, good, bad);
        Derivation.apply(unit.profile(), unit.parameters(), good, bad);
    }

    /** Null if the name was no part of this read. */
    public @Nullable DataValue get(String tag) {
        Status status = good.containsKey(tag) ? Status.GOOD : bad.get(tag);
        return status == null ? null : new DataValue(good.get(tag), status, Objects.requireNonNull(oldest));
    }

    public Snapshot snapshot(String unit, Instant time, @Nullable String error) {
        return new Snapshot(Message.VERSION, unit, time, Link.UP, good, bad, raw, error);
    }
}
