package dev.permeate.contracts.message;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One whole version of the fleet, or of the users and tokens. Of several records with the same number, the first on the
 * topic counts. That lets any gateway publish with no lock.
 *
 * @param revision counted from 1. In a draft, it is that of the revision that the draft was made from
 * @param parent the id of the revision before it
 * @param summary one sentence
 * @param changes a sentence for each, or for the first of them if there are many
 * @param content with every secret sealed
 * @param base what the file held when it was last published, or what a draft was made from; null if that is the content
 */
public record Revision(
        int v,
        String id,
        long revision,
        @Nullable String parent,
        Instant time,
        String user,
        Source source,
        String summary,
        List<String> changes,
        JsonNode content,
        @Nullable JsonNode base)
        implements Message {
    public enum Source implements Named {
        FILE,
        API,
        /** Somebody's unpublished work, which no service acts on. */
        DRAFT
    }

    public JsonNode baseOrContent() {
        return base == null || base.isNull() ? content : base;
    }

    public static String draftKey(String user) {
        return "draft/" + user;
    }

    /** Rivals for a number have keys of their own, so that compaction never puts a later one in the first one's place. */
    @Override
    public String key() {
        return source == Source.DRAFT ? draftKey(id) : "revision/" + revision + "/" + id;
    }
}
