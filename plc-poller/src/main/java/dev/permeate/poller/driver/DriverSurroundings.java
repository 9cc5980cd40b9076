package dev.permeate.poller.driver;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a driver may need of the machine that it runs on.
 *
 * @param data a folder that is the poller's own
 * @param settings the folder that the fleet's relative file names start from
 */
public record DriverSurroundings(Path data, Path settings, Map<String, String> environment) {
    /** @param fleetFile null if there is none, and then the working directory is used */
    public static DriverSurroundings of(Path data, @Nullable Path fleetFile) {
        Path folder = fleetFile == null ? null : fleetFile.toAbsolutePath().getParent();
        return new DriverSurroundings(data, folder == null ? Path.of("") : folder, System.getenv());
    }
}
