package dev.permeate.launcher.stack;

import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Ports;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that {@code demo} and {@code run} share. */
final class StackOptions {
    @Option(names = "--host", paramLabel = "HOST", description = "The address to serve on (default: 127.0.0.1).")
    String host = Ports.LOOPBACK;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            converter = Limits.Port.class,
            description = "The port to serve on (default: 5000).")
    int port = 5000;

    @Option(
            names = "--opcua-port",
            paramLabel = "PORT",
            converter = Limits.Port.class,
            description = "Also serve OPC UA, on this port (or PERMEATE_OPCUA_PORT; 4840 is usual).")
    @Nullable
    Integer opcUaPort;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder (default: data, or demo-data for the demo).")
    @Nullable
    Path data;

    @Option(names = "--access", paramLabel = "FILE", description = "The access file (default: DIR/access.yaml).")
    @Nullable
    Path access;

    @Option(names = "--debug", description = "Log in detail.")
    boolean debug;

    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "Use these brokers in place of the embedded one.")
    @Nullable
    String kafka;

    @Option(
            names = "--database",
            paramLabel = "URL",
            description = {
                "Use this PostgreSQL in place of the embedded one: postgresql://USER@HOST:PORT/NAME, with the password in PERMEATE_DATABASE_PASSWORD."
            })
    @Nullable
    String database;

    @Option(
            names = "--database-port",
            paramLabel = "PORT",
            converter = Limits.Port.class,
            description = "The embedded PostgreSQL's port, on loopback (default: a free one, anew at each start).")
    @Nullable
    Integer databasePort;

    @Mixin
    BackupOptions backups = new BackupOptions();

    /** For tests: the services to start, or {@code none}. */
    @Option(names = "--only", hidden = true, split = ",")
    @Nullable
    List<String> only;

    /** For tests: see {@link ReplicaRequests}. */
    @Option(names = "--controlled", hidden = true)
    boolean controlled;

    Set<Service> services() {
        if (only == null) {
            return EnumSet.allOf(Service.class);
        }
        return only.stream()
                .filter(name -> !name.equals("none"))
                .map(Service::named)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Service.class)));
    }

    /** Empty if OPC UA is off, as it also is if the variable is set to nothing. */
    Optional<Integer> opcUaPort() {
        String variable =
                System.getenv().getOrDefault(ServiceEnvironments.OPCUA_PORT, "").strip();
        try {
            return Optional.ofNullable(opcUaPort)
                    .or(() -> Optional.of(variable)
                            .filter(text -> !text.isEmpty())
                            .map(new Limits.Port()::convert));
        } catch (TypeConversionException e) {
            throw new CommandException(ServiceEnvironments.OPCUA_PORT + ": " + e.getMessage() + ".");
        }
    }

    InetAddress address() {
        try {
            return InetAddress.getAllByName(host)[0];
        } catch (UnknownHostException e) {
            throw new CommandException(
                    "--host must be an address or a name of this machine, and '" + host + "' is neither.");
        }
    }

    /** As a URL writes it. */
    String authority(int listeningPort) {
        return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + listeningPort;
    }
}
