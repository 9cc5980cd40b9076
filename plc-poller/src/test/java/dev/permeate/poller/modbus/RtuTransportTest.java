package dev.permeate.poller.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import com.ghgande.j2mod.modbus.util.ModbusUtil;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.contracts.profile.Table;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.time.Moment;
import dev.permeate.poller.wire.ByteStream;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The driver on a line with one unit, whose every reply the test chooses. Each register holds its own address. */
class RtuTransportTest {
    private static final Duration WAIT = Duration.ofMillis(2);

    private enum Fate {
        ANSWERED,
        LOST,
        /** It comes, in order, after some later request. */
        LATE
    }

    private final Deque<byte[]> owed = new ArrayDeque<>();
    private final ByteBuffer arrived = ByteBuffer.allocate(1 << 16);
    private Supplier<Fate> fates = () -> Fate.ANSWERED;
    private BinaryOperator<byte[]> spoil = (request, reply) -> reply;
    private final ModbusDriver driver = new ModbusDriver(
            new RtuTransport(new Line()),
            new Pacing.LineHistory(),
            new Recipient(1, ModbusQuirks.NONE),
            WAIT,
            new LinkCounters(Clock.systemUTC()),
            () -> Moment.now(Clock.systemUTC()));

    private final class Line implements ByteStream {
        @Override
        public void open(Duration timeout) {}

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void write(byte[] request) {
            Fate fate = fates.get();
            if (fate != Fate.LOST) {
                owed.add(spoil.apply(request, replyTo(ByteBuffer.wrap(request))));
            }
            // A unit that is busy with an old request may answer that one, and miss the new one.
            int due = fate == Fate.ANSWERED ? owed.size() : fate == Fate.LOST ? Math.min(1, owed.size()) : 0;
            IntStream.range(0, due).forEach(unused -> arrived.put(owed.remove()));
        }

        @Override
        public int read(ByteBuffer into, Duration wait) {
            int count = Math.min(3, arrived.position());
            into.put(arrived.flip().slice(0, count));
            arrived.position(count).compact();
            return count;
        }

        @Override
        public void close() {}
    }

    private static byte[] replyTo(ByteBuffer request) {
        int function = request.get(1);
        int count = request.getChar(4);
        if (function > 4) {
            return framed(Arrays.copyOf(request.array(), 6));
        } else if (function < 3) {
            return framed(new byte[] {1, (byte) (function | 0x80), 1});
        }
        ByteBuffer reply = ByteBuffer.allocate(3 + 2 * count)
                .put((byte) 1)
                .put((byte) function)
                .put((byte) (2 * count));
        IntStream.range(0, count)
                .forEach(i -> reply.putChar((char) (request.getChar(2) + i + (function == 4 ? 1000 : 0))));
        return framed(reply.array());
    }

    private static byte[] framed(byte[] bytes) {
        int[] crc = ModbusUtil.calculateCRC(bytes, 0, bytes.length);
        return ByteBuffer.allocate(bytes.length + 2)
                .put(bytes)
                .put((byte) crc[0])
                .put((byte) crc[1])
                .array();
    }

    private ModbusReply read(int address) {
        return driver.read(ModbusQuery.read(Table.HOLDING, address, 1), Rig.BRIEF);
    }

    @Property(tries = 30, seed = "21")
    void howeverRepliesAreLostOrLateNoReadGetsAnothersValueAndTheLineRecovers(@ForAll long seed) {
        RtuTransportTest line = new RtuTransportTest();
        Random random = new Random(seed);
        line.fates = () -> Fate.values()[random.nextInt(3)];
        for (int address = 0; address < 20; address++) {
            boolean input = random.nextBoolean();
            if (line.driver.read(ModbusQuery.read(input ? Table.INPUT : Table.HOLDING, address, 1), WAIT)
                    instanceof ModbusReply.Done done) {
                assertThat(done.words()).containsExactly(address + (input ? 1000 : 0));
            }
        }

        line.fates = () -> Fate.ANSWERED;
        assertThat(((ModbusReply.Done) line.read(77)).words()).containsExactly(77);
    }

    @Test
    void theLateReplyToAPulseDoesNotConfirmItsRelease() {
        RegisterValue set = new RegisterValue(Table.HOLDING, 300, null, List.of(0, 256));
        RegisterValue release = new RegisterValue(Table.HOLDING, 300, null, List.of(0, 0));
        Iterator<Fate> order = List.of(Fate.LATE, Fate.LATE, Fate.LOST).iterator();
        fates = () -> order.hasNext() ? order.next() : Fate.ANSWERED;

        assertThat(driver.write(set, () -> true)).isInstanceOf(WriteResult.Unknown.class);
        assertThat(driver.release(release)).isInstanceOf(WriteResult.Unknown.class);
        Rig.until(() -> driver.release(release) instanceof WriteResult.Done);
    }

    @Test
    void noiseBeforeAReplyIsPassedOver() {
        spoil = (request, reply) -> ByteBuffer.allocate(2 + reply.length)
                .put((byte) 0)
                .put((byte) 1)
                .put(reply)
                .array();

        assertThat(((ModbusReply.Done) read(11)).words()).containsExactly(11);
    }

    @Test
    void aDamagedReplyAnotherUnitsAndAnEchoAreEachNamed() {
        spoil = (request, reply) -> ByteBuffer.wrap(reply).put(4, (byte) 12).array();
        assertThat(read(11).reason()).contains("check baud, parity and stop_bits");

        RtuTransportTest other = new RtuTransportTest();
        other.spoil = (request, reply) ->
                framed(ByteBuffer.wrap(Arrays.copyOf(reply, 5)).put(0, (byte) 9).array());
        assertThat(other.read(11).reason()).contains("from unit 9, not 1");

        RtuTransportTest echoing = new RtuTransportTest();
        echoing.spoil = (request, reply) -> ByteBuffer.allocate(request.length + reply.length)
                .put(request)
                .put(reply)
                .array();
        assertThat(echoing.read(11).reason()).contains("echoes");
    }
}
