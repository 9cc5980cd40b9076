package dev.permeate.bus.revision;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.bus.kafka.OptionalTopics;
import dev.permeate.bus.kafka.Sender;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Revision;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Publishes revisions. It sends one with the next number and reads the topic back. If another gateway's came first, it
 * makes its change again on top of that one. Every method blocks.
 */
public final class RevisionPublisher {
    private static final Logger LOG = Logger.getLogger(RevisionPublisher.class);
    private static final int TRIES = 20;
    private static final int MAX_CHANGES_LISTED = 50;
    private static final int MAX_CHANGE_CHARS = 500;
    private static final int MAX_BYTES = 7 << 20;
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final Map<String, Object> PRODUCER =
            Map.of("compression.type", "gzip", "delivery.timeout.ms", 10_000);

    /** @param summary one sentence */
    public record Edit(String summary, JsonNode content) {}

    /** It is asked again for each try, and refuses by throwing. */
    @FunctionalInterface
    public interface Editor {
        /** @param revision the number of the revision whose content this is; 0 if there is none */
        Edit edit(long revision, JsonNode content);
    }

    private final RevisedFile file;
    private final RevisionLog log;
    private final RevisionFormat format;
    private final Sender heartbeats;
    private final Clock clock;
    private final Consumer<Revision> onFilePublished;

    /** The revision and file that were last found not to fit together, so that they are not tried over and over. */
    private List<?> unfit = List.of();

    private volatile List<String> problems = List.of();

    /** @param heartbeats tells whether Kafka answers */
    public RevisionPublisher(RevisedFile file, Sender heartbeats, Clock clock, Consumer<Revision> onFilePublished) {
        this.file = file;
        this.log = file.log;
        this.format = file.format;
        this.heartbeats = heartbeats;
        this.clock = clock;
        this.onFilePublished = onFilePublished;
    }

    /** Why nothing can be published just now; empty if something can. */
    public Optional<String> obstacle() {
        OptionalTopics topics = log.kafka.optionalTopics();
        if (!heartbeats.reachable()) {
            return Optional.of("Kafka cannot be reached");
        } else if (!Stream.of(OptionalTopics.Use.values()).allMatch(use -> topics.allows(log.topic, use))) {
            return Optional.of(
                    "the gateway needs the Kafka topic " + log.topic.name() + ", with the rights Read and Write");
        }
        return log.isReading() ? Optional.empty() : Optional.of("the gateway is still reading " + log.topic.name());
    }

    public List<String> problems() {
        return problems;
    }

    /**
     * Publishes an edit, after any edit of the file.
     *
     * @return empty if the edit changed nothing
     * @throws NotSentException if nothing was published
     * @throws TimeoutException if it may have been
     * @throws InvalidFileException if it is too large
     */
    public synchronized Optional<Revision> publish(String user, Editor editor)
            throws TimeoutException, InterruptedException {
        for (int tries = 0; tries < TRIES; tries++) {
            publishFile();
            Revision latest = log.latest();
            JsonNode content = latest == null ? format.empty() : latest.content();
            Edit edit = editor.edit(latest == null ? 0 : latest.revision(), content);
            if (edit.content().equals(content)) {
                return Optional.empty();
            }
            Revision next = next(
                    latest,
                    user,
                    Revision.Source.API,
                    edit,
                    latest == null ? content : latest.baseOrContent(),
                    List.of());
            if (append(next)) {
                return Optional.of(next);
            }
        }
        throw new NotSentException("other changes keep coming first");
    }

    /** Publishes the file if it has been edited, and the saved revision if Kafka has lost it. */
    public synchronized void publishFile() throws TimeoutException, InterruptedException {
        requireWritable();
        Revision latest = log.latest();
        if (latest != null && log.look(RevisionIndex::highest) < latest.revision()) {
            LOG.warnf("%s lacks revision %d, which is sent again", log.topic.name(), latest.revision());
            append(latest);
            latest = log.latest();
        }
        JsonNode edited = file.unpublished(latest);
        if (edited == null) {
            problems = List.of();
        } else if (!unfit.equals(List.of(log.number(), edited))) {
            try {
                publishFile(latest, edited);
            } catch (InvalidFileException e) {
                unfit = List.of(log.number(), edited);
                problems = List.of("The edit of " + format.fileName() + " cannot be published: " + e.getMessage());
            }
        }
    }

    private void publishFile(@Nullable Revision latest, JsonNode edited) throws TimeoutException, InterruptedException {
        JsonNode content = latest == null ? edited : format.merge(latest.baseOrContent(), edited, latest.content());
        if (!content.equals(edited)) {
            format.check(content);
        }
        List<String> remarks = latest != null && content.equals(latest.content())
                ? List.of("Nothing changed: what the edit touched was so already, or had been removed")
                : List.of();
        Edit edit = new Edit((latest == null ? "Read " : "Took over an edit of ") + format.fileName(), content);
        Revision next = next(latest, Event.SYSTEM, Revision.Source.FILE, edit, edited, remarks);
        try {
            if (append(next)) {
                onFilePublished.accept(next);
            }
        } finally {
            file.afterPublishing();
        }
    }

    /** @param base what the draft was made from, which is the content of that revision */
    public synchronized void saveDraft(String owner, String user, long revision, JsonNode base, JsonNode content)
            throws TimeoutException, InterruptedException {
        Revision draft = new Revision(
                Message.VERSION,
                owner,
                revision,
                null,
                clock.instant(),
                user,
                Revision.Source.DRAFT,
                "A draft",
                List.of(),
                content,
                base);
        send(draft.key(), json(draft));
    }

    public synchronized void dropDraft(String owner) throws TimeoutException, InterruptedException {
        send(Revision.draftKey(owner), null);
    }

    private Revision next(
            @Nullable Revision latest,
            String user,
            Revision.Source source,
            Edit edit,
            JsonNode base,
            List<String> remarks) {
        List<String> all = format.changes(latest == null ? format.empty() : latest.content(), edit.content());
        List<String> changes = new ArrayList<>(remarks);
        all.stream()
                .limit(MAX_CHANGES_LISTED)
                .forEach(change -> changes.add(
                        change.length() > MAX_CHANGE_CHARS ? change.substring(0, MAX_CHANGE_CHARS) + "..." : change));
        if (all.size() > MAX_CHANGES_LISTED) {
            changes.add("And " + (all.size() - MAX_CHANGES_LISTED) + " more changes");
        }
        return new Revision(
                Message.VERSION,
                UUID.randomUUID().toString(),
                numberAfter(latest),
                latest == null ? null : latest.id(),
                clock.instant(),
                user,
                source,
                edit.summary(),
                changes,
                edit.content(),
                base.equals(edit.content()) ? null : base);
    }

    /** A record that cannot be read has used up its number too. */
    private long numberAfter(@Nullable Revision latest) {
        long number = latest == null ? 1 : latest.revision() + 1;
        while (isTaken(number) && log.find(number).isEmpty()) {
            number++;
        }
        return number;
    }

    private boolean isTaken(long number) {
        return log.look(index -> index.find(number).isPresent());
    }

    /** False if another revision took the number first. */
    private boolean append(Revision revision) throws TimeoutException, InterruptedException {
        send(revision.key(), json(revision));
        return log.look(index -> index.holds(revision.revision(), revision.key()));
    }

    private static byte[] json(Revision revision) {
        byte[] json = Json.write(revision);
        if (json.length > MAX_BYTES) {
            throw new InvalidFileException(
                    "revision",
                    0,
                    "it is larger than " + (MAX_BYTES >> 20) + " MiB, together with the file that it builds on");
        }
        return json;
    }

    /** Returns once the record has been read back. Spent revisions are deleted along with it. */
    private void send(String key, byte @Nullable [] json) throws TimeoutException, InterruptedException {
        requireWritable();
        // Revisions are rare, and a producer of its own for each needs no upkeep.
        KafkaProducer<String, byte[]> producer = log.kafka.producer(PRODUCER);
        try {
            for (String spent : log.look(RevisionIndex::spent)) {
                var unused = producer.send(new ProducerRecord<>(log.topic.name(), 0, spent, null));
            }
            long offset = producer.send(new ProducerRecord<>(log.topic.name(), 0, key, json))
                    .get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                    .offset();
            if (!log.awaitOffset(offset, PATIENCE)) {
                throw new TimeoutException("it was stored, but could not be read back");
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof AuthorizationException || e.getCause() instanceof RecordTooLargeException) {
                throw new NotSentException("Kafka refused it: " + e.getCause().getMessage());
            }
            throw new TimeoutException(String.valueOf(e.getMessage()));
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private void requireWritable() throws NotSentException {
        Optional<String> obstacle = obstacle();
        if (obstacle.isPresent()) {
            throw new NotSentException(obstacle.get());
        }
    }
}
