package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Notice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Notices that will go out as one list. It counts all of them, and keeps the worst thousand. */
public final class NoticeList {
    public static final int MAX_LISTED = 1000;

    private final List<Notice> listed = new ArrayList<>();
    private final Map<Integer, Long> firstOffsets = new HashMap<>();
    private int count;

    /** @param position null if a successor need not read the event again to send it */
    void add(Notice notice, @Nullable EventPosition position) {
        listed.add(notice);
        if (listed.size() > MAX_LISTED) {
            listed.remove(lastOfTheMildest());
        }
        if (position != null) {
            firstOffsets.putIfAbsent(position.partition(), position.offset());
        }
        count++;
    }

    void remove(Notice notice) {
        // Nothing is removed from a list that has overflowed, or it could end up with a count and no notice to show.
        if (count == listed.size() && listed.remove(notice)) {
            count--;
        }
        if (count == 0) {
            firstOffsets.clear();
        }
    }

    List<Notice> listed() {
        return List.copyOf(listed);
    }

    int count() {
        return count;
    }

    /** The earliest event of each partition. */
    public List<EventPosition> positions() {
        return firstOffsets.entrySet().stream()
                .map(first -> new EventPosition(first.getKey(), first.getValue()))
                .toList();
    }

    private int lastOfTheMildest() {
        int mildest = 0;
        for (int index = 1; index < listed.size(); index++) {
            if (listed.get(index).urgency() <= listed.get(mildest).urgency()) {
                mildest = index;
            }
        }
        return mildest;
    }
}
