package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/**
 * What v1 knows that a profile does not say, read from {@code v1/layout.json}.
 *
 * @param outputRegisters the holding registers that {@code select} counts as outputs
 * @param holdingBase what v1 adds to an output register's address to name it
 * @param timerIdle what a timer reads while it is not running
 * @param changeNames the modes' names in a {@code change_type}
 * @param steps an operation's {@code current_step} in each mode
 * @param screens an operation's {@code screen_descriptions}
 */
record V1Layout(
        List<String> sensorGroups,
        List<String> timerGroups,
        List<Integer> outputRegisters,
        int holdingBase,
        int timerIdle,
        Map<Integer, String> changeNames,
        Map<Integer, String> steps,
        Map<String, String> screens) {
    static final V1Layout V1 = resource("layout.json", V1Layout.class);

    static <T> T resource(String name, Class<T> type) {
        try (InputStream in = V1Layout.class.getResourceAsStream("/v1/" + name)) {
            return Json.MAPPER.readValue(in, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String changeType(EventDetails.ModeChange change) {
        return change.change() + ": " + changeName(change.from()) + " → " + changeName(change.to());
    }

    private String changeName(int mode) {
        return changeNames.getOrDefault(mode, "Unknown(" + mode + ")");
    }
}
