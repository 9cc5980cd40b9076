package dev.permeate.bus.revision;

import dev.permeate.contracts.message.Revision;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a topic of revisions holds, as far as it has been read. A record is parsed only when it is asked for. */
final class RevisionIndex {
    private static final Pattern KEY = Pattern.compile("revision/([1-9]\\d{0,17})/.+");

    /** @param json never changed */
    @SuppressWarnings("ArrayRecordComponent")
    record Stored(String key, long offset, byte[] json) {}

    private final int most;
    private final long mostBytes;
    private final NavigableMap<Long, Stored> revisions = new TreeMap<>();
    private final Map<String, Stored> drafts = new HashMap<>();

    /** The keys of revisions that lost their number to another, or are too old to keep, and are still on the topic. */
    private final Set<String> spent = new HashSet<>();

    private long bytes;

    /** The latest revision is kept whatever its size. */
    RevisionIndex(int most, long mostBytes) {
        this.most = most;
        this.mostBytes = mostBytes;
    }

    void accept(@Nullable String key, long offset, byte @Nullable [] json) {
        if (key == null) {
            return;
        } else if (json == null) {
            drafts.remove(key);
            spent.remove(key);
            return;
        }
        Matcher numbered = KEY.matcher(key);
        if (numbered.matches()) {
            add(Long.parseLong(numbered.group(1)), new Stored(key, offset, json));
        } else if (most > 1 && key.startsWith(Revision.draftKey(""))) {
            drafts.put(key, new Stored(key, offset, json));
        }
    }

    private void add(long number, Stored stored) {
        if (number <= highest()) {
            if (!holds(number, stored.key())) {
                spent.add(stored.key());
            }
            return;
        }
        revisions.put(number, stored);
        bytes += stored.json().length;
        while (revisions.size() > most || (bytes > mostBytes && revisions.size() > 1)) {
            Stored oldest = Objects.requireNonNull(revisions.pollFirstEntry()).getValue();
            bytes -= oldest.json().length;
            spent.add(oldest.key());
        }
    }

    /** 0 if there is none. */
    long highest() {
        return revisions.isEmpty() ? 0 : revisions.lastKey();
    }

    boolean holds(long number, String key) {
        return find(number).filter(stored -> stored.key().equals(key)).isPresent();
    }

    Optional<Stored> find(long number) {
        return Optional.ofNullable(revisions.get(number));
    }

    List<Stored> newestFirst() {
        return List.copyOf(revisions.descendingMap().values());
    }

    Optional<Stored> draft(String key) {
        return Optional.ofNullable(drafts.get(key));
    }

    List<String> spent() {
        return List.copyOf(spent);
    }
}
