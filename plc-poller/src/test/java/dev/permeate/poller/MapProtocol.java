package dev.permeate.poller;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.TagValueDeserializer;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.DataValue;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.driver.WriteTarget;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** A protocol with nothing of Modbus in it: the PLC is a map from the tags' names to their values. */
public final class MapProtocol implements Protocol, Driver {
    public final Map<String, Object> plc = new ConcurrentHashMap<>();

    /** Such as {@code read mode} and {@code write setpoint=5}. */
    public final List<String> requests = new CopyOnWriteArrayList<>();

    /** Runs where a real driver would connect: after a write's guard, and before its last check. */
    public volatile Runnable beforeLastCheck = () -> {};

    private final Clock clock = Clock.systemUTC();

    public record Url(String endpoint) implements DeviceAddress {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.MODBUS_TCP;
        }
    }

    record Assignment(
            String node,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object value) implements EncodedValue {
        @Override
        public boolean overlaps(EncodedValue other) {
            return node.equals(((Assignment) other).node);
        }

        @Override
        public WriteTarget target() {
            return new WriteTarget(node, 0);
        }
    }

    @Override
    public DeviceAddress addressOf(Unit unit) {
        return new Url("map://" + unit.host());
    }

    @Override
    public Driver open(DeviceAddress address, Duration timeout, LinkCounters counters) {
        return this;
    }

    @Override
    public EncodedValue encode(Tag tag, Object value) {
        return new Assignment(tag.name(), value);
    }

    @Override
    public WriteTarget targetOf(Tag tag) {
        return new WriteTarget(tag.name(), 0);
    }

    @Override
    public Class<? extends DeviceAddress> addressType() {
        return Url.class;
    }

    @Override
    public Class<? extends EncodedValue> valueType() {
        return Assignment.class;
    }

    @Override
    public TagGroup prepareRead(Profile profile, List<Tag> tags) {
        ReadResult answered = new ReadResult.Answered(null, false);
        return new TagGroup() {
            @Override
            public StepwiseRead read(DataValues into, Duration timeout) {
                return new StepwiseRead() {
                    @Override
                    public boolean step() {
                        requests.add(tags.stream().map(Tag::name).collect(Collectors.joining(" ", "read ", "")));
                        tags.forEach(tag -> into.put(tag.name(), valueOf(tag)));
                        return false;
                    }

                    @Override
                    public ReadResult result() {
                        return answered;
                    }
                };
            }

            @Override
            public ReadResult probe(Duration timeout) {
                return answered;
            }
        };
    }

    private DataValue valueOf(Tag tag) {
        Object value = plc.get(tag.name());
        return new DataValue(value, value == null ? Status.BAD_NOT_SUPPORTED : Status.GOOD, Moment.now(clock));
    }

    @Override
    public WriteResult write(EncodedValue value, BooleanSupplier lastCheck) {
        beforeLastCheck.run();
        if (!lastCheck.getAsBoolean()) {
            return new WriteResult.NotSent("its last check failed", false);
        }
        Assignment assignment = (Assignment) value;
        requests.add("write " + assignment.node + "=" + assignment.value);
        plc.put(assignment.node, assignment.value);
        return new WriteResult.Done(Moment.now(clock));
    }

    @Override
    public boolean holdsOtherThan(List<EncodedValue> values, Duration timeout) {
        String node = ((Assignment) values.get(0)).node;
        return plc.containsKey(node) && !values.contains(new Assignment(node, plc.get(node)));
    }

    @Override
    public void disconnect() {
        requests.add("disconnect");
    }

    @Override
    public boolean alive() {
        return true;
    }

    @Override
    public void close() {}
}
