package dev.permeate.poller;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.config.WithName;

/** The poller's own settings. Each is set by an environment variable, such as {@code PERMEATE_SPOOL_LIMIT}. */
@ConfigMapping(prefix = "permeate")
public interface PollerSettings {
    String DEFAULT_DATA = "data/plc-poller";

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
