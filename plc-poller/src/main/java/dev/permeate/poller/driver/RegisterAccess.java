package dev.permeate.poller.driver;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import java.time.Duration;
import java.util.function.Consumer;

/** What a driver can offer besides tags: carrying out the requests that name registers by their numbers. */
public interface RegisterAccess {
    /** @throws IllegalArgumentException with a reason for a person, if the protocol cannot ask for those ranges */
    StepwiseRead read(PlcAction.ReadRegisters read, Consumer<PlcReply.Registers> into);

    /** @throws IllegalArgumentException with a reason for a person, if the address or the value is out of range */
    EncodedValue encode(PlcAction.WriteRegister write);

    PlcReply.Registers readBack(PlcAction.WriteRegister write, Duration timeout);
}
