package dev.permeate.gateway.application.live;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.sequence.RunModel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A unit's values at one moment, with their staleness. Every door takes values from here, so none can show an old one
 * as live. A unit keeps the same instance until something changes, so it can be the key of a cached reply.
 */
public final class UnitReading {
    private final Unit unit;
    private final @Nullable ReceivedSnapshot scan;
    private final boolean stale;

    /** @param now on the steady clock */
    UnitReading(Unit unit, @Nullable ReceivedSnapshot scan, long now) {
        this.unit = unit;
        this.scan = scan;
        this.stale = isTooOld(unit, scan, now);
    }

    /** This reading, unless it has turned stale by then. */
    UnitReading at(long now) {
        return stale || !isTooOld(unit, scan, now) ? this : new UnitReading(unit, scan, now);
    }

    private static boolean isTooOld(Unit unit, @Nullable ReceivedSnapshot scan, long now) {
        return scan != null && now - scan.began() > unit.staleAfter().toMillis();
    }

    @Nullable
    ReceivedSnapshot scan() {
        return scan;
    }

    public Unit unit() {
        return unit;
    }

    /** When the last scan began; null before the first. */
    public @Nullable Instant time() {
        return scan == null ? null : scan.time();
    }

    /** The same on the steady clock. */
    public OptionalLong began() {
        return scan == null ? OptionalLong.empty() : OptionalLong.of(scan.began());
    }

    public Link link() {
        if (scan == null) {
            return Link.UNKNOWN;
        }
        return stale ? Link.DOWN : scan.link();
    }

    /** Scans have stopped coming, whatever the last one said. */
    public boolean stale() {
        return stale;
    }

    /** The link is down, and the poller has perhaps not asked the PLC lately. */
    public boolean probedSeldom() {
        return snapshot().map(Snapshot::probedSeldom).orElse(false);
    }

    /** Why the link is down or some values are bad. */
    public @Nullable String error() {
        if (scan == null) {
            return null;
        }
        if (stale) {
            // A request that the PLC leaves unanswered makes its scan late, through no fault of the services.
            String cause = snapshot()
                    .filter(last -> last.link() == Link.UP && last.bad().containsValue(Status.BAD_COMMUNICATION_ERROR))
                    .map(last -> "the PLC held up the last one: " + last.error())
                    .orElse("the poller or Kafka may be down");
            return "No scan has arrived since " + scan.time() + "; " + cause;
        }
        return scan.snapshot().isPresent() ? scan.snapshot().get().error() : "The last snapshot could not be read";
    }

    /** The Good values. */
    public Map<String, Object> values() {
        return stale ? Map.of() : lastValues();
    }

    /** The values of the last scan, however old. Show one only beside its {@link #status}. */
    public Map<String, Object> lastValues() {
        return snapshot().map(Snapshot::values).orElse(Map.of());
    }

    /** The registers behind the Good tags that the profile marks {@code raw}. */
    public Map<String, List<Integer>> raw() {
        return stale ? Map.of() : snapshot().map(Snapshot::raw).orElse(Map.of());
    }

    public Status status(String tag) {
        Status status = snapshot().map(last -> last.status(tag)).orElse(Status.BAD_WAITING_FOR_INITIAL_DATA);
        return stale && status == Status.GOOD ? Status.UNCERTAIN_LAST_USABLE_VALUE : status;
    }

    /** The tags that a scan reports: the scanned ones, the derived ones, then the inputs. */
    public List<String> tags() {
        List<String> names = new ArrayList<>();
        for (Tag tag : unit.profile().tags().values()) {
            if (tag.scan()) {
                names.add(tag.name());
            }
        }
        names.addAll(unit.profile().derived().keySet());
        names.addAll(unit.inputs().keySet());
        return names;
    }

    /** A Good tag's value as a whole number. */
    public @Nullable Long whole(@Nullable String tag) {
        return tag != null && values().get(tag) instanceof Number number ? number.longValue() : null;
    }

    /** Null unless it is a watermaker whose mode is Good. */
    public @Nullable Integer mode() {
        RunModel runs = unit.profile().runs();
        Long mode = runs == null ? null : whole(runs.mode());
        return mode == null ? null : mode.intValue();
    }

    public @Nullable String modeLabel() {
        RunModel runs = unit.profile().runs();
        Tag tag = runs == null ? null : unit.profile().tags().get(runs.mode());
        return tag == null || mode() == null ? null : tag.states().get(whole(tag.name()));
    }

    private Optional<Snapshot> snapshot() {
        return scan == null ? Optional.empty() : scan.snapshot();
    }
}
