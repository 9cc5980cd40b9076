package dev.permeate.history.settings;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** The settings whose variables begin with {@code PERMEATE_HISTORY_}, except for the token, which is read as a secret. */
@ConfigMapping(prefix = "permeate.history")
public interface HistorySettings {
    /** The consumer group that the replicas share. Its default is in application.properties, where the connector finds it. */
    String group();

    /** How long records are kept. */
    Keep keep();

    /** Each is a duration such as {@code 30d}, or {@code forever}. */
    interface Keep {
        @WithDefault("30d")
        String raw();

        /** At least as long as the raw values. */
        @WithDefault("731d")
        String summaries();

        @WithDefault("forever")
        String events();

        @WithDefault("forever")
        String runs();
    }
}
