package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * What a unit is doing, without its values.
 *
 * @param mode null unless it is Good just now
 */
public record UnitActivity(
        Profile profile, @Nullable Integer mode, @Nullable Operation operation) {
    public static UnitActivity of(LiveUnit unit) {
        UnitReading reading = unit.reading();
        return new UnitActivity(reading.unit().profile(), reading.mode(), unit.operation());
    }
}
