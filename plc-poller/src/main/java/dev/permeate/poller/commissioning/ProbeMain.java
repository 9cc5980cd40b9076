package dev.permeate.poller.commissioning;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.Drivers;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.TagGroup;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.List;

/** Reads one unit and prints its tags. The arguments are the fleet file, the unit, the poller's folder, and whether to go on. */
public final class ProbeMain {
    /** Enough for the driver to find out that it must split a request. */
    private static final int MOST_TRIES = 4;

    private final Unit unit;
    private final Protocol protocol;
    private final Clock clock;
    private final LinkCounters counters;
    private final List<Tag> onRequest;
    private final TagGroup scannedGroup;
    private final TagGroup onRequestGroup;

    ProbeMain(Unit unit, Protocols protocols, Clock clock) {
        this.unit = unit;
        this.protocol = protocols.of(unit);
        this.clock = clock;
        this.counters = new LinkCounters(clock);
        Driver driver = protocol.open(protocol.addressOf(unit), unit.timeout(), counters);
        onRequest = unit.profile().tags().values().stream()
                .filter(tag -> !tag.scan())
                .toList();
        scannedGroup = driver.prepareRead(unit.profile(), unit.profile().scanned());
        onRequestGroup = driver.prepareRead(unit.profile(), onRequest);
    }

    public static void main(String[] arguments) throws InterruptedException {
        Path file = Path.of(arguments[0]);
        Unit unit =
                FleetLoader.loadWithoutNotifications(file).unit(arguments[1]).orElseThrow();
        Clock clock = Clock.tickMillis(ZoneOffset.UTC);
        Protocols protocols = Drivers.protocols(clock, DriverSurroundings.of(Path.of(arguments[2]), file));
        Runtime.getRuntime().addShutdownHook(new Thread(protocols::close));

        ProbeMain probe = new ProbeMain(unit, protocols, clock);
        boolean answered = probe.print(System.out, MOST_TRIES);
        while (Boolean.parseBoolean(arguments[3]) && !System.out.checkError()) {
            Thread.sleep(unit.scan().toMillis());
            System.out.println();
            answered = probe.print(System.out, 1);
        }
        System.exit(answered ? 0 : 1);
    }

    /** Returns whether the PLC answered. */
    boolean print(PrintStream out, int mostTries) {
        ProbeReport report = read();
        for (int tries = 1; report.hasGaps() && isThere(report) && tries < mostTries; tries++) {
            report = read();
        }
        String where = counters.endpoint() != null
                ? counters.endpoint()
                : unit.host() + (unit.port() == 0 ? "" : ":" + unit.port());
        out.println(unit.id() + " by " + unit.connection().protocol().text() + " at " + where + ", " + clock.instant());
        report.lines(protocol::targetOf, clock).forEach(out::println);
        return report.answered();
    }

    private boolean isThere(ProbeReport report) {
        return report.answered() || scannedGroup.probe(unit.timeout()) instanceof ReadResult.Answered;
    }

    private ProbeReport read() {
        ProbeReport report = new ProbeReport(unit);
        report.read(scannedGroup, unit.profile().scanned());
        if (report.answered() && !onRequest.isEmpty()) {
            report.read(onRequestGroup, onRequest);
        }
        return report;
    }
}
