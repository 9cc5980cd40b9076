package dev.permeate.poller.typed;

import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.RawValues;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.WriteTarget;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The part of a protocol that is the same for all that carry typed values.
 *
 * @param <A> its addresses
 * @param <S> its sessions, of which there is one for each endpoint
 */
public abstract class TypedProtocol<A extends DeviceAddress, S extends PlcSession> implements Protocol {
    private final Map<List<Object>, S> sessions = new ConcurrentHashMap<>();
    private final AddressScheme scheme;
    private final Class<A> addressType;
    private final Clock clock;

    protected TypedProtocol(AddressScheme scheme, Class<A> addressType, Clock clock) {
        this.scheme = scheme;
        this.addressType = addressType;
        this.clock = clock;
    }

    /** Nothing is sent yet. */
    protected abstract S sessionTo(A address);

    protected abstract TypedRequests requestsTo(A address, S session);

    @Override
    public final Driver open(DeviceAddress address, Duration timeout, LinkCounters counters) {
        A plc = addressType.cast(address);
        S session =
                sessions.computeIfAbsent(List.of(plc.endpoint(), plc.connectionSettings()), unused -> sessionTo(plc));
        return new TypedDriver(requestsTo(plc, session), timeout, counters, () -> Moment.now(clock));
    }

    @Override
    public final EncodedValue encode(Tag tag, Object value) {
        return new TypedValue(scheme, TypedPlace.of(tag), RawValues.toWrite(tag, value));
    }

    @Override
    public final WriteTarget targetOf(Tag tag) {
        return TypedValue.targetAt(TypedPlace.of(tag).at());
    }

    @Override
    public final Class<A> addressType() {
        return addressType;
    }

    @Override
    public final Class<? extends EncodedValue> valueType() {
        return TypedValue.class;
    }

    @Override
    public final boolean alive() {
        return true;
    }

    @Override
    public final void close() {
        sessions.values().forEach(PlcSession::close);
    }
}
