package dev.permeate.poller.driver;

import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AddressScheme;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The protocols in use. Each is made when a unit or a pulse note first needs it, so one that is not used costs nothing. */
public final class Protocols implements AutoCloseable {
    private final Map<AddressScheme, Protocol> made = new ConcurrentHashMap<>();
    private final Function<AddressScheme, Protocol> maker;

    public Protocols(Function<AddressScheme, Protocol> maker) {
        this.maker = maker;
    }

    public Protocol of(PlcProtocol protocol) {
        return made.computeIfAbsent(protocol.scheme(), maker);
    }

    public Protocol of(Unit unit) {
        return of(unit.connection().protocol());
    }

    public DeviceAddress addressOf(Unit unit) {
        return of(unit).addressOf(unit);
    }

    /** False if a thread that some drivers depend on has died. */
    public boolean alive() {
        return made.values().stream().allMatch(Protocol::alive);
    }

    @Override
    public void close() {
        made.values().forEach(Protocol::close);
    }
}
