package dev.permeate.launcher.kafka;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.Jvm;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/** A Kafka broker as a child JVM, with its log in {@code DIR/kafka}. */
public final class EmbeddedKafka {
    public static final String NAME = "kafka";

    private EmbeddedKafka() {}

    /** For a broker that cannot start even after {@link LogRepair}. */
    public static String remedy(DataFolder folder) {
        return "If its files are past mending, move " + folder.path().resolve(NAME) + " away and start again:"
                + " stored history stays, but acknowledgements and whatever history had yet to store are lost.";
    }

    public static ChildSpec launch(DataFolder folder, Ports ports, Jvm jvm, Map<String, String> environment)
            throws IOException {
        int port = ports.reserve();
        String address = Ports.LOOPBACK + ":" + port;
        String controller = Ports.LOOPBACK + ":" + ports.reserve();
        Properties settings = new Properties();
        try (InputStream in = Objects.requireNonNull(EmbeddedKafka.class.getResourceAsStream("broker.properties"))) {
            settings.load(in);
        }
        settings.setProperty("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
        settings.setProperty("advertised.listeners", "PLAINTEXT://" + address);
        settings.setProperty("controller.quorum.voters", "1@" + controller);
        // Relative to the working directory, because this setting would split a path at its commas.
        settings.setProperty("log.dirs", NAME);
        Path file = folder.path().resolve("run/kafka.properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, "Written afresh at every start");
        }
        List<String> command = jvm.command(
                NAME,
                "-Dorg.slf4j.simpleLogger.showDateTime=true",
                "-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy-MM-dd HH:mm:ss,SSS",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                // It warns at length that several clients asked at once for the offsets topic.
                "-Dorg.slf4j.simpleLogger.log.org.apache.kafka.server.DefaultAutoTopicCreationManager=error",
                Broker.class.getName(),
                file.toString());
        return new ChildSpec(
                NAME,
                ChildSpec.Role.SERVER,
                command,
                environment,
                folder.path(),
                address,
                pid -> Ports.accepts(Ports.LOOPBACK, port));
    }
}
