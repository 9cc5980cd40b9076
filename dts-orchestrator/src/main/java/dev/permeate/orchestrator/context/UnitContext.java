package dev.permeate.orchestrator.context;

import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.plc.LinkStatus;
import dev.permeate.orchestrator.plc.PendingRequest;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The unit, the time, the link and the last scan as they are while one input is handled, and the outputs that it gives rise to. */
public final class UnitContext {
    private final Unit unit;
    private final Instant now;
    private final LinkStatus link;
    private LatestScan scan;
    private List<Message> outputs = List.of();
    private long reads;

    /** @param reads how many reads have been asked for so far, which numbers the next */
    public UnitContext(Unit unit, Instant now, LinkStatus link, LatestScan scan, long reads) {
        this.unit = unit;
        this.now = now;
        this.link = link;
        this.scan = scan;
        this.reads = reads;
    }

    public Unit unit() {
        return unit;
    }

    /** Null for a profile without runs. */
    public @Nullable RunModel runModel() {
        return unit.profile().runs();
    }

    public Instant now() {
        return now;
    }

    public LinkStatus link() {
        return link;
    }

    public LatestScan scan() {
        return scan;
    }

    public void scanned(LatestScan latest) {
        scan = latest;
    }

    /** The poller has reported the link down, or its scans are late. */
    public boolean linkDown() {
        return now.isBefore(link.downUntil());
    }

    /** Late scans hold no stop back: only the poller's own report does. */
    public boolean linkReportedDown() {
        return link.reported() && linkDown();
    }

    public PendingRequest read(CommandRef command, List<String> tags) {
        reads++;
        return request(command, command.idFor(unit, "read-" + reads), new PlcAction.Read(tags));
    }

    public PendingRequest request(CommandRef command, String id, PlcAction action) {
        PendingRequest pending = new PendingRequest(id, now);
        PlcRequest request = new PlcRequest(
                Message.VERSION, id, unit.id(), now, pending.deadline(), command.user(), command.id(), action);
        send(request.withLayout(PlcLayouts.of(unit, request.action())));
        return pending;
    }

    public void journal(String id, Instant time, String user, String message, EventDetails details) {
        send(Event.of(id, unit.id(), time, user, message, details));
    }

    public void send(Message output) {
        outputs = ImmutableLists.with(outputs, output);
    }

    public long reads() {
        return reads;
    }

    public List<Message> outputs() {
        return outputs;
    }
}
