package dev.permeate.poller.control;

import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads tags by their names, derived ones and inputs too, for a reply or a guard. A name that is no tag's is passed over. */
final class NamedTagRead implements StepwiseRead {
    private final DataValues values = new DataValues();
    private final AcceptedRequest accepted;
    private final Collection<String> names;
    private final ReplyValues into;
    private final StepwiseRead read;

    NamedTagRead(AcceptedRequest accepted, Collection<String> names, Duration timeout, ReplyValues into) {
        this.accepted = accepted;
        this.names = names;
        this.into = into;
        Profile profile = accepted.unit().profile();
        this.read = accepted.device()
                .driver()
                .prepareRead(profile, tagsBehind(names, profile))
                .read(values, timeout);
    }

    /** The named tags of the PLC, and those that the derived ones among the names are computed from. */
    private static List<Tag> tagsBehind(Collection<String> names, Profile profile) {
        Set<String> seen = new HashSet<>();
        List<Tag> tags = new ArrayList<>();
        Deque<String> open = new ArrayDeque<>(names);
        while (!open.isEmpty()) {
            String name = open.remove();
            if (seen.add(name)) {
                Optional.ofNullable(profile.tags().get(name)).ifPresent(tags::add);
                Optional.ofNullable(profile.derived().get(name))
                        .ifPresent(derived -> open.addAll(derived.expression().names()));
            }
        }
        // A read of inputs alone must still show that the PLC answers.
        return tags.isEmpty() && seen.stream().anyMatch(profile.inputs()::has)
                ? profile.scanned().stream().limit(1).toList()
                : tags;
    }

    @Override
    public boolean step() {
        if (read.step()) {
            return true;
        }
        accepted.scanner().complete(values);
        names.forEach(name -> Optional.ofNullable(values.get(name)).ifPresent(value -> into.add(name, value)));
        return false;
    }

    @Override
    public ReadResult result() {
        return read.result();
    }
}
