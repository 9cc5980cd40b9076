package dev.permeate.poller.control;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.Rig;
import dev.permeate.simulator.RegisterBank;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A poller that scans one simulated PLC, named {@code a}, and carries out requests for it. */
abstract class ControlScenario {
    static final Duration OFTEN = Duration.ofMillis(50);

    /** After the first scan there is no other but those that writes bring on. */
    static final Duration ONCE = Duration.ofDays(1);

    static final long LONG_HOLD = Duration.ofMinutes(10).toMillis();

    final Rig rig = new Rig();
    final RegisterBank plc = rig.plc("a");

    @TempDir
    Path folder;

    Path noteFolder;
    RequestExecutor executor;

    private final Duration scanPeriod;

    ControlScenario(Duration scanPeriod) {
        this.scanPeriod = scanPeriod;
    }

    @BeforeEach
    void start() {
        noteFolder = folder.resolve("first");
        executor = rig.executor(noteFolder);
        rig.scan(Rig.unit(plc, scanPeriod, Rig.PATIENT));
    }

    /** Lets any open pulse be released, so that nothing is still using the folder when it is deleted. */
    @AfterEach
    void stop() throws InterruptedException {
        plc.acceptConnections();
        plc.clearFaults();
        executor.shutDown(Rig.PATIENT);
        rig.close();
    }

    PlcRequest submit(PlcAction action) {
        PlcRequest request = rig.request("a", action);
        executor.accept(request);
        return request;
    }

    PlcReply ask(PlcAction action) {
        return rig.reply(submit(action));
    }

    PlcReply ask(PlcRequest request) {
        executor.accept(request);
        return rig.reply(request);
    }

    /** Starts a poller, with no fleet and no lease, on what a kill at this moment would have left on disk. */
    void restartFromCopy(Rig other) throws IOException {
        other.holdsUnits = false;
        other.executor(Rig.copy(noteFolder, folder.resolve("second")));
    }
}
