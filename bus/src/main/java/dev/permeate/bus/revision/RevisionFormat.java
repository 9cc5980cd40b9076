package dev.permeate.bus.revision;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** What a kind of settings must say of itself to be published as revisions. */
public interface RevisionFormat {
    /** What the file is called in a sentence, such as "the fleet file". */
    String fileName();

    /** The content before there is any. */
    JsonNode empty();

    /** The part of a revision's content that this service compares with its own file. */
    default JsonNode ownPart(JsonNode content) {
        return content;
    }

    /** The current content, with what was changed from {@code base} to {@code edited}. */
    JsonNode merge(JsonNode base, JsonNode edited, JsonNode current);

    /** @throws InvalidFileException if the content cannot be used */
    void check(JsonNode content);

    /** A sentence for each difference. */
    List<String> changes(JsonNode before, JsonNode after);
}
