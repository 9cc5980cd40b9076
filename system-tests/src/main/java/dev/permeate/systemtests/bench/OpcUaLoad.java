package dev.permeate.systemtests.bench;

import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One OPC UA client that is subscribed to every tag of the fleet, against the same fleet with the server off. */
final class OpcUaLoad {
    private static final double DELAY_MILLIS = 250;
    private static final double MORE_MEBIBYTES = 250;
    private static final Duration SETTLING = Duration.ofSeconds(10);

    private OpcUaLoad() {}

    static void run(int units, Duration warmUp, Duration stretch, Report report) {
        Usage without;
        try (ProducingFleet fleet = ProducingFleet.start(units, warmUp)) {
            without = fleet.usageOver(Schedule.starting(stretch)).of(Child.GATEWAY);
        }
        try (ProducingFleet fleet = ProducingFleet.start(Stack.builder().withOpcUa(), units, warmUp);
                OpcUaSubscriber client = OpcUaSubscriber.connect(fleet.stack())) {
            int items = client.subscribe(tags(fleet));
            Waiting.sleep(SETTLING);
            Latencies delays = new Latencies();
            client.record(delays);
            Usage with = fleet.usageOver(Schedule.starting(stretch)).of(Child.GATEWAY);

            report.note(
                    "OPC UA: one client, publishing every 100 ms",
                    String.format(
                            Locale.ROOT,
                            "%,d tags, %,d changes a second",
                            items,
                            delays.count() / stretch.toSeconds()));
            report.checkP99("OPC UA: scan to notification", delays, DELAY_MILLIS);
            report.check("OPC UA: units whose values kept coming", client.unitsHeard(), "%,.0f", Target.atLeast(units));
            report.check(
                    "OPC UA: more memory in the gateway",
                    with.pss() - without.pss(),
                    "%.0f MiB",
                    Target.atMost(MORE_MEBIBYTES),
                    Report.number("PSS %,.0f in all", with.pss()));
            report.note(
                    "OPC UA: more CPU in the gateway",
                    Report.number("%.2f cores", with.cpuSeconds() - without.cpuSeconds()));
        }
    }

    private static List<String> tags(ProducingFleet fleet) {
        List<String> names = new ArrayList<>();
        fleet.stack()
                .http()
                .get("/api/v2/units/" + fleet.units().get(0).id())
                .expect(200)
                .path("tags")
                .fieldNames()
                .forEachRemaining(names::add);
        return fleet.units().stream()
                .flatMap(unit -> names.stream().map(name -> unit.id() + "/" + name))
                .toList();
    }
}
