package dev.permeate.gateway.routes;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.jboss.logmanager.LogContext;

/** A real Kafka broker in the test's process, which a test can stop and start again. */
public final class TestBroker {
    private final String address;
    private final KafkaConfig config;
    private KafkaRaftServer server;

    TestBroker(Path folder) throws IOException {
        for (String category : List.of("kafka", "org.apache.kafka", "state.change.logger")) {
            LogContext.getLogContext().getLogger(category).setLevel(Level.WARNING);
        }
        String controller;
        try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + first.getLocalPort();
            controller = "127.0.0.1:" + second.getLocalPort();
        }
        String file = Files.writeString(folder.resolve("broker.properties"), """
                process.roles=broker,controller
                node.id=1
                listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
                controller.quorum.voters=1@%2$s
                controller.listener.names=CONTROLLER
                log.dirs=%3$s
                auto.create.topics.enable=false
                controlled.shutdown.enable=false
                broker.heartbeat.interval.ms=200
                broker.session.timeout.ms=3000
                log.cleaner.dedupe.buffer.size=2097152
                log.index.size.max.bytes=65536
                """.formatted(
                        address, controller, folder.resolve("kafka").toString().replace('\\', '/')))
                .toString();
        String[] format = {"format", "--config", file, "--cluster-id=" + Uuid.randomUuid()};
        StorageTool.execute(format, new PrintStream(OutputStream.nullOutputStream()));
        config = KafkaConfig.fromProps(Utils.loadProps(file), false);
    }

    String address() {
        return address;
    }

    public void start() {
        server = new KafkaRaftServer(config, Time.SYSTEM);
        server.startup();
    }

    public void stop() {
        server.shutdown();
        server.awaitShutdown();
    }
}
