package dev.permeate.bus.revision;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Revision;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A service's own file together with the revisions. Each revision remembers what the file held when it was last
 * published, so an edit of the file is the difference from that. A service lays such an edit over the latest revision at
 * once, and so follows its file with no Kafka and no gateway.
 */
public final class RevisedFile {
    final RevisionLog log;
    final RevisionFormat format;

    private @Nullable JsonNode file;
    private String digest = "";

    public RevisedFile(RevisionLog log, RevisionFormat format) {
        this.log = log;
        this.format = format;
    }

    public RevisionLog log() {
        return log;
    }

    /** Takes what the file holds now. It is never called if the service has no file. */
    public synchronized void setFile(JsonNode content) {
        file = content;
        digest = HexFormat.of().formatHex(Digests.sha256(Json.write(content)));
    }

    /** The latest revision with any unpublished edit of the file. The two may not fit together. */
    public synchronized JsonNode merged() {
        Revision latest = log.latest();
        JsonNode edited = unpublished(latest);
        if (edited == null) {
            return published();
        }
        return latest == null
                ? edited
                : format.merge(format.ownPart(latest.baseOrContent()), edited, format.ownPart(latest.content()));
    }

    /** The latest revision alone. */
    public JsonNode published() {
        Revision latest = log.latest();
        return latest == null ? format.empty() : format.ownPart(latest.content());
    }

    /**
     * What the file holds, unless a revision has it. A file that was published once and has not changed is only out of
     * date, as on a boat after an edit ashore, and must not undo the later revisions.
     */
    synchronized @Nullable JsonNode unpublished(@Nullable Revision latest) {
        SavedRevision.Saved saved = log.saved.get();
        if (file == null || latest == null || saved == null) {
            return file;
        } else if (digest.equals(saved.publishedFile())) {
            return null;
        }
        boolean same = file.equals(format.ownPart(latest.baseOrContent()));
        log.saved.setPublishedFile(same ? digest : null);
        return same ? null : file;
    }

    /** The file may have been edited back while an edit was being published, and must then count as unpublished. */
    synchronized void afterPublishing() {
        log.saved.setPublishedFile(null);
    }
}
