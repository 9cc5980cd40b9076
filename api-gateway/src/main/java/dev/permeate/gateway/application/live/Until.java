package dev.permeate.gateway.application.live;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.RunTarget;
import java.time.Duration;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * When a run is to stop. The first part that is met stops it. Volume and time count from the start of the run.
 *
 * @param gallons US gallons
 * @param duration time in production, such as 90m or 2h
 * @param tankLevel in the unit of the tag or input tank_level
 */
@Schema(additionalProperties = Schema.False.class, minProperties = 1)
public record Until(
        @JsonInclude(Include.NON_NULL) @Nullable Double litres,
        @JsonInclude(Include.NON_NULL) @Nullable Double gallons,
        @JsonInclude(Include.NON_NULL) @Nullable String duration,
        @JsonInclude(Include.NON_NULL) @Nullable Double tankLevel) {

    static @Nullable Until of(@Nullable RunTarget target) {
        return target == null
                ? null
                : new Until(target.litres(), target.gallons(), text(target.durationMillis()), target.tankLevel());
    }

    /** @throws IllegalArgumentException if the duration cannot be read */
    public RunTarget toTarget() {
        return new RunTarget(
                litres,
                gallons,
                duration == null ? null : Durations.parse(duration).toMillis(),
                tankLevel);
    }

    static @Nullable String text(@Nullable Long millis) {
        return millis == null ? null : Durations.format(Duration.ofMillis(millis));
    }
}
