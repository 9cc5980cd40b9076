package dev.permeate.poller.modbus;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.WriteTarget;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Modbus TCP. This is the only public class of its package. */
public final class ModbusProtocol implements Protocol {
    private final Map<String, ModbusTransport> transports = new ConcurrentHashMap<>();
    private final ScanLoop loop = new ScanLoop();
    private final Clock clock;

    public ModbusProtocol(Clock clock) {
        this.clock = clock;
    }

    @Override
    public DeviceAddress addressOf(Unit unit) {
        return new ModbusAddress(unit.host(), unit.port(), unit.unitId());
    }

    @Override
    public Driver open(DeviceAddress address, Duration timeout, LinkCounters counters) {
        ModbusAddress plc = (ModbusAddress) address;
        ModbusTransport transport =
                transports.computeIfAbsent(plc.endpoint(), unused -> new TcpTransport(plc.host(), plc.port(), loop));
        return new ModbusDriver(transport, plc.unitId(), timeout, counters, () -> Moment.now(clock));
    }

    @Override
    public EncodedValue encode(Tag tag, Object value) {
        return RegisterValue.of(tag, value);
    }

    @Override
    public WriteTarget targetOf(Tag tag) {
        return new WriteTarget(tag.table().text(), tag.address());
    }

    @Override
    public Class<? extends DeviceAddress> addressType() {
        return ModbusAddress.class;
    }

    @Override
    public Class<? extends EncodedValue> valueType() {
        return RegisterValue.class;
    }

    @Override
    public boolean alive() {
        return loop.alive();
    }

    @Override
    public void close() {
        loop.close();
    }
}
