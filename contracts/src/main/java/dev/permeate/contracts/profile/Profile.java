package dev.permeate.contracts.profile;

import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.Sequence;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A kind of unit, as data.
 *
 * @param parameters defaults: each a Boolean, Long, Double, String or Duration
 * @param derived each after those that it uses
 * @param alarms with {@code link_lost}, {@code command_failed} and {@code disk_low}, which every profile has
 * @param runs how its runs are followed; null unless it is a watermaker
 * @param limits of the parameters that have any
 * @param quirks the defaults for its units
 */
public record Profile(
        String id,
        int maxRead,
        int maxGap,
        Map<String, Object> parameters,
        Map<String, Tag> tags,
        Map<String, DerivedTag> derived,
        List<AlarmRule> alarms,
        List<Sequence> sequences,
        @Nullable RunModel runs,
        List<MaintenanceItem> maintenance,
        ProfileInputs inputs,
        Map<String, ParameterLimits> limits,
        AddressScheme scheme,
        ModbusQuirks quirks) {

    /** A Modbus profile that has no maintenance items and names no inputs. */
    public Profile(
            String id,
            int maxRead,
            int maxGap,
            Map<String, Object> parameters,
            Map<String, Tag> tags,
            Map<String, DerivedTag> derived,
            List<AlarmRule> alarms,
            List<Sequence> sequences,
            @Nullable RunModel runs) {
        this(
                id,
                maxRead,
                maxGap,
                parameters,
                tags,
                derived,
                alarms,
                sequences,
                runs,
                List.of(),
                ProfileInputs.NONE,
                Map.of(),
                AddressScheme.MODBUS,
                ModbusQuirks.NONE);
    }

    public ParameterLimits limitsOf(String parameter) {
        return limits.getOrDefault(parameter, ParameterLimits.NONE);
    }

    public List<Tag> scanned() {
        return tags.values().stream().filter(Tag::scan).toList();
    }

    /** The names of the commands that its sequences define. */
    public List<String> commands() {
        return sequences.stream().map(Sequence::command).distinct().toList();
    }

    /** Those of {@link #commands}, and {@code flush} if it can be made from them. */
    public List<String> offeredCommands() {
        return flushesByStartAndStop()
                ? Stream.concat(commands().stream(), Stream.of("flush")).toList()
                : commands();
    }

    /** Whether its runs can be followed and stopped, which all that Permeate does by itself depends on. */
    public boolean stopsRuns() {
        return runs != null && defines("stop");
    }

    /** Whether {@code flush} is a start and then a stop. It is not if the profile has a sequence of that name. */
    public boolean flushesByStartAndStop() {
        return runs != null && runs.flushStep() != null && defines("start") && defines("stop") && !defines("flush");
    }

    private boolean defines(String command) {
        return sequences.stream().anyMatch(sequence -> sequence.command().equals(command));
    }
}
