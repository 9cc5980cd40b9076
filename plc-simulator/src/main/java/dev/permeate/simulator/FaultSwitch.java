package dev.permeate.simulator;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A fault that can be switched on and off by name. */
record FaultSwitch(
        String name, String label, Consumer<Watermaker> on, Consumer<Watermaker> off, Predicate<Watermaker> active) {

    static final List<FaultSwitch> ALL = Stream.concat(
                    Stream.of(ProcessFault.values()).map(FaultSwitch::of), linkFaults())
            .toList();

    static Optional<FaultSwitch> named(String name) {
        return ALL.stream().filter(fault -> fault.name().equals(name)).findFirst();
    }

    static String nameOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static Stream<FaultSwitch> linkFaults() {
        return Stream.of(
                of(
                        "late_reply",
                        "Answer one read 5 s late",
                        LinkFault.delay(Duration.ofSeconds(5)).onReads().once()),
                of("slow_replies", "Answer everything 300 ms late", LinkFault.delay(Duration.ofMillis(300))),
                of("dribble", "Send replies a byte at a time", LinkFault.dribble(Duration.ofMillis(2))),
                of(
                        "drop_after_write",
                        "Apply one write, then drop the connection",
                        LinkFault.dropAfterApplying().onWrites().once()),
                of(
                        "swallow_write_reply",
                        "Apply one write and never answer it",
                        LinkFault.swallowReply().onWrites().once()),
                of(
                        "refuse_writes",
                        "Refuse every write",
                        LinkFault.refuse(ModbusException.DEVICE_FAILURE).onWrites()),
                of(
                        "refuse_gap",
                        "Refuse an unused address between two tags",
                        LinkFault.refuse(ModbusException.ILLEGAL_ADDRESS).at(Area.INPUT, 1005)),
                of(
                        "refuse_tag",
                        "Refuse the water temperature",
                        LinkFault.refuse(ModbusException.ILLEGAL_ADDRESS).at(Area.INPUT, 1017)),
                of(
                        "busy_read",
                        "Be too busy for one read",
                        LinkFault.refuse(ModbusException.DEVICE_BUSY).onReads().once()),
                of(
                        "busy_write",
                        "Be too busy for one write",
                        LinkFault.refuse(ModbusException.DEVICE_BUSY).onWrites().once()),
                of(
                        "no_gateway_path",
                        "Answer one request as a gateway with no path",
                        LinkFault.refuse(ModbusException.NO_GATEWAY_PATH).once()),
                of("silence", "Keep the socket open and say nothing", LinkFault.silence()),
                of("wrong_transaction", "Reply with the wrong transaction id", LinkFault.wrongTransaction()),
                of("wrong_unit", "Reply with the wrong unit id", LinkFault.wrongUnit()),
                of("wrong_function", "Reply with the wrong function", LinkFault.wrongFunction()),
                of("wrong_length", "Reply with the wrong length", LinkFault.wrongLength()),
                of("garbage", "Reply with garbage", LinkFault.garbage()),
                new FaultSwitch(
                        "cut_link", "Drop the connections once", Watermaker::cutLink, unit -> {}, unit -> false),
                new FaultSwitch(
                        "link_down",
                        "Refuse connections while the machine carries on",
                        Watermaker::refuseConnections,
                        Watermaker::acceptConnections,
                        unit -> !unit.acceptsConnections() && !unit.isPoweredOff()),
                new FaultSwitch(
                        "power_off", "Power off", Watermaker::powerOff, Watermaker::powerOn, Watermaker::isPoweredOff));
    }

    private static FaultSwitch of(ProcessFault fault) {
        return new FaultSwitch(
                nameOf(fault),
                fault.label(),
                unit -> unit.inject(fault),
                unit -> unit.clear(fault),
                unit -> unit.state().faults().contains(fault));
    }

    private static FaultSwitch of(String name, String label, LinkFault fault) {
        return new FaultSwitch(
                name, label, unit -> unit.inject(fault), unit -> unit.clear(fault), unit -> unit.has(fault));
    }
}
