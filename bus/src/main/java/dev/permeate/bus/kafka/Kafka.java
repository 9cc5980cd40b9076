package dev.permeate.bus.kafka;

import dev.permeate.bus.clock.SharedClock;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Makes Kafka clients that share the user's connection settings, and sees to it that the topics exist. */
public final class Kafka {
    /** How long a silent member keeps its partitions. It is the least that a stock broker allows. */
    public static final Duration SESSION_TIMEOUT = Duration.ofSeconds(6);

    static final int MAX_RECORD_BYTES = 8 << 20;

    private static final int MAX_CAUSES = 5;
    private static final Logger LOG = Logger.getLogger(Kafka.class);

    private final ClientSettings settings;
    private final String servers;
    private final AccessList access;
    private final @Nullable Short replication;
    private final Set<String> groups = ConcurrentHashMap.newKeySet();
    private final String client;
    private final TopicSetup topics;
    private final OptionalTopics optional;
    private final AtomicInteger clients = new AtomicInteger();
    private final Set<KafkaConsumer<?, ?>> consumers =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private final Set<Admin> admins = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private final AtomicLong outdated = new AtomicLong();
    private final @Nullable SharedClock clock;
    private volatile int partitions;

    /**
     * @param settings Kafka client settings, {@code bootstrap.servers} among them
     * @param client what the broker's logs call this process; for a service, the name of its access list
     * @param partitions for the topics, if none of them exists yet
     * @param replication null for one copy on each broker, up to three
     */
    public Kafka(Map<String, Object> settings, String client, int partitions, @Nullable Short replication) {
        this(settings, client, partitions, replication, null);
    }

    /** @param clock the service's, which its heartbeats compare with the broker's; null to go by this host's */
    public Kafka(
            Map<String, Object> settings,
            String client,
            int partitions,
            @Nullable Short replication,
            @Nullable SharedClock clock) {
        this.clock = clock;
        Map<String, Object> given = new HashMap<>(settings);
        // Quarkus puts the service's name here when the user has set nothing.
        given.remove("group.id", client);
        this.settings = new ClientSettings(given);
        this.settings.warnings().forEach(LOG::warn);
        this.servers = String.valueOf(settings.get("bootstrap.servers"));
        this.client = client;
        this.access = AccessList.of(client);
        this.replication = replication;
        this.optional = new OptionalTopics(access);
        this.topics = new TopicSetup(partitions, replication, servers.split(",", -1).length, access, System::nanoTime);
    }

    /** The partition that a unit's records go to, as Kafka's Java producer chooses it from the key. */
    public static int partitionOf(String unit, int partitions) {
        return Utils.toPositive(Utils.murmur2(unit.getBytes(StandardCharsets.UTF_8))) % partitions;
    }

    /** A producer that waits for all replicas, keeps order, and sends at once. */
    public KafkaProducer<String, byte[]> producer(Map<String, Object> overrides) {
        return new TimestampingProducer(producerSettings(overrides), this::millis);
    }

    /** All the settings of such a producer, for a library that makes its own. */
    public Map<String, Object> producerSettings(Map<String, Object> overrides) {
        Map<String, Object> own = Map.of(
                "acks",
                "all",
                "enable.idempotence",
                true,
                "linger.ms",
                0,
                "max.block.ms",
                2000,
                "buffer.memory",
                2L * MAX_RECORD_BYTES,
                // Commands and events may be days apart, and none should wait for its topic to be looked up again.
                "metadata.max.idle.ms",
                Duration.ofDays(3650).toMillis(),
                "max.request.size",
                MAX_RECORD_BYTES,
                "request.timeout.ms",
                10_000);
        return merged(own, overrides);
    }

    /** A consumer that belongs to no group, and commits nothing. */
    public KafkaConsumer<String, byte[]> consumer(Map<String, Object> overrides) {
        KafkaConsumer<String, byte[]> consumer =
                new KafkaConsumer<>(consumerSettings(overrides), new StringDeserializer(), new ByteArrayDeserializer());
        consumers.add(consumer);
        return consumer;
    }

    /** All the settings of such a consumer, for a library that makes its own. */
    public Map<String, Object> consumerSettings(Map<String, Object> overrides) {
        if (overrides.get("group.id") instanceof String group) {
            groups.add(group);
        }
        Map<String, Object> own = Map.of(
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "max.partition.fetch.bytes",
                128 << 10,
                "fetch.max.bytes",
                4 << 20,
                "request.timeout.ms",
                10_000);
        return merged(own, overrides);
    }

    /**
     * A member of a group that gets the same partition numbers of all its topics, and commits only when told to.
     * Members check deadlines, so this first waits a little for the clock to be compared with the broker's.
     */
    public KafkaConsumer<String, byte[]> member(String group, Map<String, Object> overrides) {
        awaitClock();
        Map<String, Object> own = new HashMap<>(Map.of(
                "group.id",
                group,
                "group.protocol",
                "classic",
                "partition.assignment.strategy",
                RangeAssignor.class.getName(),
                "session.timeout.ms",
                (int) SESSION_TIMEOUT.toMillis(),
                "heartbeat.interval.ms",
                1000,
                "max.poll.interval.ms",
                60_000));
        own.putAll(overrides);
        return consumer(own);
    }

    private void awaitClock() {
        try {
            if (clock != null) {
                clock.awaitComparison(SESSION_TIMEOUT);
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** The present, as the timestamps of records count it. */
    long millis() {
        return clock == null ? System.currentTimeMillis() : clock.millis();
    }

    /**
     * Kafka's clients time their polls, heartbeats and retries by the host's clock, and when that is set back they
     * stand still until it has caught up. So each consumer is made to throw a {@link WakeupException}, on which its
     * {@link ConsumerLoop} starts over with a new one.
     */
    public void outdateClients() {
        outdated.incrementAndGet();
        synchronized (consumers) {
            consumers.forEach(KafkaConsumer::wakeup);
        }
        synchronized (admins) {
            admins.forEach(admin -> admin.close(Duration.ZERO));
        }
    }

    /** Rises with each {@link #outdateClients}. Whoever keeps a producer must then make a new one. */
    public long clientsOutdated() {
        return outdated.get();
    }

    /** The topics' partition count, once {@link #awaitTopics} has returned in any thread. */
    public OptionalInt partitions() {
        int count = partitions;
        return count == 0 ? OptionalInt.empty() : OptionalInt.of(count);
    }

    /** Creates the topics that are missing, for as long as it takes Kafka to answer, and gives the partition count. */
    public int awaitTopics() throws InterruptedException {
        String reported = "";
        while (partitions == 0) {
            try {
                createTopics();
            } catch (ExecutionException | KafkaException e) {
                String cause = reasonFor(e);
                if (!cause.equals(reported)) {
                    LOG.warnf("Waiting for Kafka at %s: %s", servers, cause);
                    reported = cause;
                }
                Thread.sleep(500);
            }
        }
        return partitions;
    }

    /** Joins the messages of all the causes, because Kafka's client hides the real one, such as a wrong password. */
    static String reasonFor(Exception failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .filter(cause -> !(cause instanceof ExecutionException))
                .map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString()))
                // The error for a faulty JAAS entry quotes from it, and that may be a part of the password.
                .map(message -> message.replaceAll("'.*' in JAAS", "'...' in JAAS"))
                .distinct()
                .collect(Collectors.joining(": "));
    }

    private synchronized void createTopics() throws ExecutionException, InterruptedException {
        if (partitions == 0) {
            Admin admin = admin();
            try {
                int count = topics.ensure(admin);
                optional.review(
                        topics.addOptional(admin, Cluster.seenBy(admin), count, topic -> access.needs(topic.name())),
                        count);
                partitions = count;
            } finally {
                admin.close(Duration.ZERO);
            }
        }
    }

    public OptionalTopics optionalTopics() {
        return optional;
    }

    /** Tries again to create the optional topics that are in use, and notes what can be done with each. */
    synchronized void reviewOptionalTopics(Admin admin, Cluster cluster)
            throws ExecutionException, InterruptedException {
        optional.review(topics.addOptional(admin, cluster, partitions, optional::isNeeded), partitions);
    }

    /** For a few calls, after which the caller closes it. */
    Admin admin() {
        Map<String, Object> quick = Map.of(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                10_000,
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG,
                10_000);
        Admin admin = Admin.create(merged(quick, Map.of()));
        admins.add(admin);
        return admin;
    }

    AccessList access() {
        return access;
    }

    @Nullable
    Short replication() {
        return replication;
    }

    /** The consumer groups that this service has used. */
    Set<String> groups() {
        return Set.copyOf(groups);
    }

    /** Whatever {@link ClientSettings} lets the user set outranks both {@code own} and {@code overrides}. */
    private Map<String, Object> merged(Map<String, Object> own, Map<String, Object> overrides) {
        Map<String, Object> ours = new HashMap<>(
                Map.of("reconnect.backoff.max.ms", 500, "enable.metrics.push", false, "metric.reporters", ""));
        ours.putAll(own);
        ours.putAll(overrides);
        Map<String, Object> all = settings.over(ours);
        all.put("client.id", all.getOrDefault("client.id", client) + "-" + clients.incrementAndGet());
        return all;
    }
}
