package dev.permeate.poller.modbus;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.register.ReadPlan;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/** A read of raw registers, with one request for each range. */
final class RangeRead implements StepwiseRead {
    private static final int MOST_RANGES = 1000;
    private static final int MOST_BITS = 2000;
    private static final int ADDRESSES = 65_536;

    private final Deque<PlcAction.Range> remaining = new ArrayDeque<>();
    private final Function<ModbusQuery, ModbusReply> plc;
    private final Consumer<PlcReply.Registers> into;
    private ReadResult result = new ReadResult.Answered(null, false);

    RangeRead(List<PlcAction.Range> ranges, Function<ModbusQuery, ModbusReply> plc, Consumer<PlcReply.Registers> into) {
        this.plc = plc;
        this.into = into;
        if (ranges.isEmpty() || ranges.size() > MOST_RANGES || ranges.stream().anyMatch(Objects::isNull)) {
            throw new IllegalArgumentException("a read takes from 1 to " + MOST_RANGES + " ranges");
        }
        for (PlcAction.Range range : ranges) {
            int most = range.table().holdsBits() ? MOST_BITS : ReadPlan.MAX_REGISTERS;
            if (range.count() < 1 || range.count() > most) {
                throw new IllegalArgumentException("a range's count must be from 1 to " + most);
            }
            if (range.address() < 0 || range.address() > ADDRESSES - range.count()) {
                throw new IllegalArgumentException("addresses run from 0 to " + (ADDRESSES - 1));
            }
            remaining.add(range);
        }
    }

    @Override
    public boolean step() {
        PlcAction.Range range = remaining.remove();
        ModbusReply reply = plc.apply(ModbusQuery.read(range.table(), range.address(), range.count()));
        into.accept(reply.asRegisters(range.table(), range.address()));
        if (!reply.answered()) {
            remaining.forEach(rest -> into.accept(reply.asRegisters(rest.table(), rest.address())));
            remaining.clear();
            result = new ReadResult.Unanswered(reply.reason(), result.busy() || reply.busy());
        } else if (reply instanceof ModbusReply.Refused) {
            result = new ReadResult.Answered(reply.reason(), result.busy() || reply.busy());
        }
        return !remaining.isEmpty();
    }

    @Override
    public ReadResult result() {
        return result;
    }
}
