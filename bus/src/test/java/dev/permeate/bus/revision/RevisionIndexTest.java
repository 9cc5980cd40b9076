package dev.permeate.bus.revision;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RevisionIndexTest {
    private final RevisionIndex index = new RevisionIndex(3, 100);
    private long offset;

    private void add(String key, int bytes) {
        index.accept(key, offset++, new byte[bytes]);
    }

    @Test
    void theFirstRecordWithANumberCountsAndALateRivalIsSpent() {
        List.of("revision/1/a", "revision/2/b", "revision/2/rival", "revision/2/b", "revision/1/late", "garbage")
                .forEach(key -> add(key, 1));

        assertThat(index.newestFirst())
                .extracting(RevisionIndex.Stored::key)
                .containsExactly("revision/2/b", "revision/1/a");
        assertThat(index.spent()).containsExactlyInAnyOrder("revision/2/rival", "revision/1/late");
    }

    @Test
    void oldRevisionsGoByCountAndBySizeButNeverTheLatest() {
        IntStream.rangeClosed(1, 4).forEach(number -> add("revision/" + number + "/a", 10));
        assertThat(index.spent()).containsExactly("revision/1/a");

        index.accept("revision/1/a", offset++, null);
        add("revision/5/a", 1000);

        assertThat(index.newestFirst()).extracting(RevisionIndex.Stored::key).containsExactly("revision/5/a");
        assertThat(index.spent()).containsExactlyInAnyOrder("revision/2/a", "revision/3/a", "revision/4/a");
    }

    @Test
    void aDraftIsNoRevision() {
        add("draft/mate", 1);
        assertThat(index.highest()).isZero();
        assertThat(index.draft("draft/mate")).isPresent();

        index.accept("draft/mate", offset++, null);
        assertThat(index.draft("draft/mate")).isEmpty();
    }
}
