package dev.permeate.gateway.application.subscription;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one client has yet to be sent. A unit's snapshot or operation is replaced by a newer one, so those take a fixed
 * amount of room. Alarms are all kept, up to a limit beyond which the client has to start afresh.
 */
final class PendingUpdates {
    /** An update replaces an older one that has the same slot. */
    record Slot(String event, String unit) {}

    private final Map<Object, LiveUpdate> waiting = new LinkedHashMap<>();
    private int room;

    /** @param room how many updates may wait that nothing replaces */
    PendingUpdates(int room) {
        this.room = room;
    }

    synchronized void replace(Slot slot, LiveUpdate update) {
        waiting.put(slot, update);
    }

    /** @return false if there is no room, and the update was not taken */
    synchronized boolean append(LiveUpdate update) {
        if (room == 0) {
            return false;
        }
        if (waiting.put(update, update) == null) {
            room--;
        }
        return true;
    }

    /** The update that has waited longest. */
    synchronized @Nullable LiveUpdate poll() {
        Iterator<Map.Entry<Object, LiveUpdate>> entries = waiting.entrySet().iterator();
        if (!entries.hasNext()) {
            return null;
        }
        Map.Entry<Object, LiveUpdate> first = entries.next();
        LiveUpdate update = first.getValue();
        if (!(first.getKey() instanceof Slot)) {
            room++;
        }
        entries.remove();
        return update;
    }
}
