package dev.permeate.launcher.stack;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What differs between {@code demo} and {@code run}: the fleet, and who may use it. */
interface Scenario {
    Path defaultFolder();

    int units(Path data);

    /** Called once the data folder is ours. */
    Setup prepare(DataFolder folder, Ports ports) throws IOException;

    /**
     * @param fleet null for a stack that has only the revisions
     * @param access null for a stack that is open to all
     * @param simulation null against real PLCs
     */
    record Setup(
            @Nullable Path fleet,
            @Nullable Path access,
            @Nullable Simulation simulation) {}

    /** The arguments of {@code permeate simulate}. */
    record Simulation(int units, int firstPort, int controlPort, double speed) {}
}
