package dev.permeate.poller.scan;

import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the scans of all units of one profile have in common, worked out once.
 *
 * @param allBad the tags of a snapshot with the link down
 */
record ScannedTags(List<Tag> toRead, Map<String, Status> allBad) {
    static ScannedTags of(Profile profile) {
        List<Tag> scanned = profile.scanned();
        Map<String, Status> allBad = new LinkedHashMap<>();
        scanned.forEach(tag -> allBad.put(tag.name(), Status.BAD_COMMUNICATION_ERROR));
        profile.derived().keySet().forEach(name -> allBad.put(name, Status.BAD_COMMUNICATION_ERROR));
        // With nothing to scan, one tag is read all the same: only an answer shows that the link is up.
        List<Tag> toRead =
                scanned.isEmpty() ? profile.tags().values().stream().limit(1).toList() : scanned;
        return new ScannedTags(toRead, Collections.unmodifiableMap(allBad));
    }
}
