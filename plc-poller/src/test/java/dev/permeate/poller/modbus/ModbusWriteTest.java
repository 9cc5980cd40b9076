package dev.permeate.poller.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.modbus.ModbusReply.Failed;
import dev.permeate.poller.plan.FailureCause;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the driver promises of a write: the last check comes last, and nothing is sent twice. */
class ModbusWriteTest extends DriverScenario {
    private static RegisterValue value(String tag, Object value) {
        return RegisterValue.of(Rig.PROFILE.tags().get(tag), value);
    }

    @Test
    void theLastCheckComesAfterTheReadOfABitsRegisterAndAfterConnecting() {
        plc.set("holding", 112, 1);

        WriteResult result = driver.write(value("lamp", true), () -> plc.calls.add("check"));
        plc.peerClosed = true;
        driver.write(value("setpoint", 9L), () -> plc.calls.add("check"));

        assertThat(result).isInstanceOf(WriteResult.Done.class);
        assertThat(plc.calls)
                .containsExactly(
                        "connect",
                        "read holding 112+1",
                        "check",
                        "write holding 112 [9]",
                        "connect",
                        "check",
                        "write holding 111 [9]");
    }

    @Test
    void nothingIsSentIfTheLastCheckFailsOrThereIsNoConnection() {
        assertThat(driver.write(value("setpoint", 9L), () -> false)).isInstanceOf(WriteResult.NotSent.class);

        plc.peerClosed = true;
        plc.unreachable = true;

        assertThat(driver.release(value("setpoint", 9L))).isEqualTo(new WriteResult.NotSent("cannot connect", false));
        assertThat(plc.calls).containsOnly("connect");
    }

    static Stream<ModbusReply> doubtfulReplies() {
        return Stream.of(
                SILENCE,
                new Failed(FailureCause.DROPPED, "dropped"),
                new Failed(FailureCause.GARBLED, "garbled"),
                new ModbusReply.Refused(0x05),
                new ModbusReply.Refused(0x0B));
    }

    @ParameterizedTest
    @MethodSource("doubtfulReplies")
    void aWriteOfUnknownOutcomeIsNotRepeatedAndEndsItsConnection(ModbusReply reply) {
        plc.replyAt("holding", 111, reply, 1);

        assertThat(driver.write(value("setpoint", 9L), () -> true)).isInstanceOf(WriteResult.Unknown.class);
        assertThat(plc.calls).containsExactly("connect", "write holding 111 [9]");
        assertThat(plc.checkOpen()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1,false", "2,false", "3,false", "4,true", "8,true"})
    void onlyADeviceThatFailedMayHaveAppliedAWriteThatItRefused(int code, boolean mayHaveApplied) {
        plc.replyAt("holding", 111, new ModbusReply.Refused(code), 1);

        assertThat(driver.write(value("setpoint", 9L), () -> true))
                .isInstanceOfSatisfying(
                        WriteResult.Refused.class,
                        refused -> assertThat(refused.mayHaveApplied()).isEqualTo(mayHaveApplied));
    }
}
