package dev.permeate.alarms.host;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithName;
import java.nio.file.Path;
import java.util.Optional;

/** What to watch on the host. The launcher sets both. */
@ConfigMapping(prefix = "permeate")
public interface HostSettings {
    /** {@code PERMEATE_DISK}: any folder on the disk whose free space is watched. */
    Optional<Path> disk();

    /** {@code PERMEATE_PROBLEMS_FILE}: a text file with one problem on each line, to be shown in health. */
    @WithName("problems.file")
    Optional<Path> problemsFile();
}
