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
import dev.permeate.poller.wire.SocketStream;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** Modbus TCP, and Modbus RTU on a serial port or over TCP. This is the only public class of its package. */
public final class ModbusProtocol implements Protocol {
    private record Line(ModbusTransport transport, Pacing.LineHistory history) {}

    private final Map<List<Object>, Line> lines = new ConcurrentHashMap<>();
    private final ScanLoop loop = new ScanLoop();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Clock clock;

    public ModbusProtocol(Clock clock) {
        this.clock = clock;
    }

    @Override
    public DeviceAddress addressOf(Unit unit) {
        return ModbusAddress.of(unit);
    }

    @Override
    public Driver open(DeviceAddress address, Duration timeout, LinkCounters counters) {
        ModbusAddress plc = (ModbusAddress) address;
        Line line = lines.computeIfAbsent(
                List.of(plc.endpoint(), plc.connectionSettings()),
                unused -> new Line(transportTo(plc), new Pacing.LineHistory()));
        return new ModbusDriver(
                line.transport(), line.history(), plc.recipient(), timeout, counters, () -> Moment.now(clock));
    }

    private ModbusTransport transportTo(ModbusAddress plc) {
        if (plc.line() != null) {
            return new RtuTransport(new SerialStream(plc.line(), closed));
        }
        return plc.rtu()
                ? new RtuTransport(new SocketStream(plc.host(), plc.port()))
                : new TcpTransport(plc.host(), plc.port(), loop);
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
        lines.values().stream()
                .map(Line::transport)
                .filter(RtuTransport.class::isInstance)
                .forEach(ModbusTransport::close);
        closed.countDown();
        loop.close();
    }
}
