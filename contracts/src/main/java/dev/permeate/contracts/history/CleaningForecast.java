package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When the membrane will need cleaning, if it goes on declining as it has. The figures are null unless it is declining.
 *
 * @param date when the trend reaches the fall at which cleaning is advised
 * @param earliest with {@code latest}, a range that is meant to hold the true date nine times in ten
 * @param latest null also if it is over two years away
 * @param percentPerMonth the change of flow per PSI in 30 days, in percent of the baseline
 * @param days on how many days there was a run that the forecast could use
 */
public record CleaningForecast(
        State status,
        String advice,
        @MillisecondTime @Nullable Instant date,
        @MillisecondTime @Nullable Instant earliest,
        @MillisecondTime @Nullable Instant latest,
        @Nullable Double percentPerMonth,
        int days) {

    public enum State implements Named {
        TOO_FEW_RUNS,
        NO_DECLINE,
        DECLINING
    }
}
