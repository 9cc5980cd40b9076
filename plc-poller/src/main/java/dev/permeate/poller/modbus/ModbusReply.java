package dev.permeate.poller.modbus;

import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Table;
import dev.permeate.poller.plan.FailureCause;
import java.util.Arrays;
import java.util.List;

/** How one Modbus request ended. */
sealed interface ModbusReply {
    /** The status of whatever was asked for. */
    Status status();

    /** What happened, as part of a sentence for a person. */
    String reason();

    /** Whether the unit itself replied, if only to refuse. */
    default boolean answered() {
        return status() != Status.BAD_COMMUNICATION_ERROR;
    }

    /** Exception 06 or 0A: the device or its gateway could not take the request just now, and did not carry it out. */
    default boolean busy() {
        return this instanceof Refused refused && (refused.code == 0x06 || refused.code == 0x0A);
    }

    default boolean failedAs(FailureCause cause) {
        return this instanceof Failed failed && failed.cause == cause;
    }

    default PlcReply.Registers asRegisters(Table table, int address) {
        List<Integer> words =
                this instanceof Done done ? Arrays.stream(done.words).boxed().toList() : List.of();
        return new PlcReply.Registers(table, address, status(), words);
    }

    /** @param words the registers read, or one 0 or 1 for each bit; empty for a write */
    @SuppressWarnings("ArrayRecordComponent") // Boxing every word of every scan would cost more than the scan.
    record Done(int[] words) implements ModbusReply {
        @Override
        public Status status() {
            return Status.GOOD;
        }

        @Override
        public String reason() {
            return "the PLC answered";
        }
    }

    /** A Modbus exception, from the unit or from a gateway in front of it. */
    record Refused(int code) implements ModbusReply {
        @Override
        public Status status() {
            return switch (code) {
                case 0x01 -> Status.BAD_NOT_SUPPORTED;
                case 0x02, 0x03 -> Status.BAD_OUT_OF_RANGE;
                case 0x0A, 0x0B -> Status.BAD_COMMUNICATION_ERROR;
                default -> Status.BAD_DEVICE_FAILURE;
            };
        }

        @Override
        public String reason() {
            String meaning = switch (code) {
                case 0x01 -> "illegal function";
                case 0x02 -> "illegal data address";
                case 0x03 -> "illegal data value";
                case 0x04 -> "device failure";
                case 0x05 -> "accepted, not finished";
                case 0x06 -> "device busy";
                case 0x0A -> "the gateway has no path to the unit";
                case 0x0B -> "the unit did not answer its gateway";
                default -> "not a standard code";
            };
            return "Modbus exception %02X (%s)".formatted(code, meaning);
        }

        /** The same request may well succeed in a moment. */
        boolean temporary() {
            return code == 0x05 || code == 0x06;
        }

        /** A write answered in this way may have been applied all the same. */
        boolean leavesDoubt() {
            return code == 0x05 || code == 0x0B;
        }
    }

    /** No usable reply came. */
    record Failed(FailureCause cause, String reason) implements ModbusReply {
        @Override
        public Status status() {
            return Status.BAD_COMMUNICATION_ERROR;
        }
    }
}
