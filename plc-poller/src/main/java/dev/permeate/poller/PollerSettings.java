package dev.permeate.poller;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.config.WithName;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The poller's own settings. Each is set by an environment variable, such as {@code PERMEATE_SPOOL_LIMIT}. */
@ConfigMapping(prefix = "permeate")
public interface PollerSettings {
    String DEFAULT_DATA = "data/plc-poller";

    /** The data folder, for use before the framework has started and read the settings. */
    static Path earlyData() {
        return Path.of(
                System.getProperty("permeate.data", System.getenv().getOrDefault("PERMEATE_DATA", DEFAULT_DATA)));
    }

    /** The same for the fleet file; null if there is none. */
    static @Nullable Path earlyFleetFile() {
        String file = System.getProperty("permeate.fleet", System.getenv("PERMEATE_FLEET"));
        return file == null ? null : Path.of(file);
    }

    /** The poller handles the units of this site. */
    @WithDefault("default")
    String site();

    /** The folder for its spool and its pulse notes. Each replica needs its own. */
    @WithDefault(DEFAULT_DATA)
    String data();

    /** How large the spool may grow, as {@link PollerFolder#spoolLimit} reads it. */
    @WithName("spool.limit")
    @WithDefault("1GiB")
    String spoolLimit();
}
