package dev.permeate.launcher.stack;

import dev.permeate.contracts.message.Json;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Supervisor;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * Lets the program that started the launcher, with {@code --controlled}, add replicas: one line of JSON each, on
 * standard input. The end of that input ends the stack, so a killed test leaves nothing running.
 */
final class ReplicaRequests {
    record Replica(String service, String name, Map<String, String> environment) {}

    private ReplicaRequests() {}

    static void obey(InputStream in, ServiceEnvironments wiring, Supervisor supervisor, PrintWriter notices) {
        Thread thread = new Thread(
                () -> {
                    try (BufferedReader lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
                        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                            Replica replica = Json.MAPPER.readValue(line, Replica.class);
                            supervisor.add(wiring.replica(
                                    Service.named(replica.service()), replica.name(), replica.environment()));
                        }
                    } catch (IOException | CommandException e) {
                        notices.println("Cannot start a replica: " + e.getMessage());
                    } finally {
                        supervisor.close();
                    }
                },
                "controller");
        thread.setDaemon(true);
        thread.start();
    }
}
