package dev.permeate.poller.typed;

import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.plan.BatchReply;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.plan.ReadBatch;
import dev.permeate.poller.plan.ReadPlanner;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Reads and writes one PLC, over a session that it may share with others. A read is repeated if the session turns out to
 * be closed. A write never is.
 */
final class TypedDriver implements Driver {
    final TypedRequests requests;
    private final PlcSession session;
    private final Duration timeout;
    private final LinkCounters counters;
    private final Supplier<Moment> clock;
    private final ReadPlanner planner;
    private boolean hasOpened;

    TypedDriver(TypedRequests requests, Duration timeout, LinkCounters counters, Supplier<Moment> clock) {
        this.requests = requests;
        this.session = requests.session();
        this.timeout = timeout;
        this.counters = counters;
        this.clock = clock;
        this.planner = new ReadPlanner(clock);
    }

    @Override
    public TagGroup prepareRead(Profile profile, List<Tag> tags) {
        return planner.plan(tags, this::batches);
    }

    private List<ReadBatch> batches(List<Tag> tags) {
        List<ReadBatch> batches = new ArrayList<>();
        int first = 0;
        int size = 0;
        for (int next = 0; next < tags.size(); next++) {
            int more = requests.size(TypedPlace.of(tags.get(next)));
            if (next > first && size + more > requests.capacity()) {
                batches.add(new TypedBatch(this, tags.subList(first, next)));
                first = next;
                size = 0;
            }
            size += more;
        }
        if (first < tags.size()) {
            batches.add(new TypedBatch(this, tags.subList(first, tags.size())));
        }
        return batches;
    }

    @Override
    public WriteResult write(EncodedValue value, BooleanSupplier lastCheck) {
        long began = System.nanoTime();
        TypedRequests.PreparedWrite write;
        try {
            // A write cannot be repeated, so a session that the peer has closed must be noticed beforehand.
            openIfClosed();
            write = requests.prepareWrite((TypedValue) value, timeout);
        } catch (RequestFailure e) {
            failed(e, began);
            return new WriteResult.NotSent(e.reason(), e.setback().busy());
        }
        return lastCheck.getAsBoolean() ? send(write) : new WriteResult.NotSent("its last check failed", false);
    }

    private WriteResult send(TypedRequests.PreparedWrite write) {
        Moment sent = now();
        try {
            WriteResult result = write.send(sent);
            counters.count(
                    sent.nanos(), true, result instanceof WriteResult.Done ? null : "the PLC did not confirm a write");
            return result;
        } catch (RequestFailure e) {
            failed(e, sent.nanos());
            if (e.setback() instanceof BatchReply.Failed) {
                return new WriteResult.Unknown(sent, e.reason());
            }
            return e.setback().busy()
                    ? new WriteResult.Busy(sent, e.reason())
                    : new WriteResult.Refused(sent, e.reason(), true);
        }
    }

    @Override
    public boolean holdsOtherThan(List<EncodedValue> values, Duration wait) {
        try {
            return read(requests.prepareRead(List.of(((TypedValue) values.get(0)).place())), wait)
                                    .get(0)
                            instanceof ItemReply.Held held
                    && values.stream().noneMatch(value -> ((TypedValue) value).isHeldAs(held.value()));
        } catch (RequestFailure e) {
            return false;
        }
    }

    @Override
    public void disconnect() {
        session.close();
    }

    Moment now() {
        return clock.get();
    }

    List<ItemReply> read(TypedRequests.PreparedRead request, Duration wait) throws RequestFailure {
        boolean wasOpen = session.checkOpen();
        long began = System.nanoTime();
        try {
            if (!wasOpen) {
                open();
                began = System.nanoTime();
            }
            List<ItemReply> items = request.send(wait);
            counters.count(began, true, null);
            counters.uses(session.endpoint());
            return items;
        } catch (RequestFailure e) {
            if (wasOpen && e.setback() instanceof BatchReply.Failed failed && failed.cause() == FailureCause.DROPPED) {
                session.abort();
                return read(request, wait);
            }
            failed(e, began);
            throw e;
        }
    }

    private void openIfClosed() throws RequestFailure {
        if (!session.checkOpen()) {
            open();
        }
    }

    /** Whatever keeps a session from opening is the link's fault, and no particular tag's. */
    private void open() throws RequestFailure {
        try {
            session.open(timeout);
        } catch (RequestFailure e) {
            throw RequestFailure.of(FailureCause.UNREACHABLE, e.reason());
        }
        if (hasOpened) {
            counters.reconnected();
        }
        hasOpened = true;
    }

    private void failed(RequestFailure failure, long began) {
        boolean answered = failure.setback() instanceof BatchReply.Refused;
        if (!answered) {
            session.abort();
        }
        counters.count(began, answered, failure.reason());
    }
}
