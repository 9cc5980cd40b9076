package dev.permeate.orchestrator.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.clock.Skew;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Saves what can safely be used of a stored state that cannot be read whole. */
public final class StateSalvage {
    /** Without one of these or the last observation, carrying on could send a write twice or stop the wrong run. */
    private static final Set<String> NEEDED_TO_CARRY_ON = Set.of("job", "stop", "pulse", "causes");

    private StateSalvage() {}

    public static UnitState of(String unit, byte[] stored, Instant now) {
        Operation blank = StateCodec.encode(UnitState.blank(unit, now), now);
        JsonNode record = Objects.requireNonNullElse(read(stored, JsonNode.class), Json.MAPPER.missingNode());
        if (record.path("v").asInt() != Message.VERSION
                || !record.path("unit").asText().equals(unit)) {
            return UnitState.blank(unit, now);
        }
        Operation shown = read(stored, Operation.class);
        ObjectNode memory = (ObjectNode) Objects.requireNonNull(blank.memory());
        // A newer format may mean something else by the same keys, so none of it is used.
        if (record.at("/memory/format").asInt() == StoredMemory.FORMAT) {
            // A stop is tied to its run by the shown part and by times, which are of no use if the clock has gone back.
            boolean onlyPulse = shown == null || Skew.isInTheFuture(shown.time(), now);
            copyReadableParts(record.path("memory"), memory, onlyPulse);
        }
        StoredMemory saved = Objects.requireNonNull(read(Json.write(memory), StoredMemory.class));
        UnitState state = StateCodec.decode(shown == null ? withLockOut(blank, record) : shown, saved, now);
        return record.path("memory").has(Operation.FROM_BACKUP) ? BackupState.withoutWork(state, now) : state;
    }

    /** Someone may be working on the machine, so a lock-out is kept even if nothing around it can be read. */
    private static Operation withLockOut(Operation blank, JsonNode record) {
        ServiceStatus service = read(Json.write(record.at("/automation/service")), ServiceStatus.class);
        ObjectNode tree = (ObjectNode) Json.tree(blank);
        tree.set("automation", Json.tree(new Automation(null, service, List.of(), List.of(), null, null)));
        return Objects.requireNonNull(read(Json.write(tree), Operation.class));
    }

    private static void copyReadableParts(JsonNode from, ObjectNode memory, boolean onlyPulse) {
        ObjectNode work = memory.withObjectProperty("memory");
        boolean mayCarryOn = !onlyPulse && copyIfReadable(from, memory, "sighting", memory);
        for (Map.Entry<String, JsonNode> part : from.path("memory").properties()) {
            String key = part.getKey();
            boolean copied =
                    (!onlyPulse || key.equals("pulse")) && copyIfReadable(from.path("memory"), work, key, memory);
            mayCarryOn &= copied || !NEEDED_TO_CARRY_ON.contains(key);
        }
        if (!mayCarryOn) {
            work.remove(List.of("job", "stop"));
        }
    }

    /** Copies one key into a part of the memory, and takes that back if the memory then cannot be read. */
    private static boolean copyIfReadable(JsonNode from, ObjectNode to, String key, ObjectNode memory) {
        JsonNode before = to.replace(key, from.get(key));
        boolean readable = read(Json.write(memory), StoredMemory.class) != null;
        if (!readable) {
            to.set(key, before);
        }
        return readable;
    }

    private static <T> @Nullable T read(byte[] json, Class<T> type) {
        try {
            return Json.read(json, type);
        } catch (UnreadableMessageException e) {
            return null;
        }
    }
}
