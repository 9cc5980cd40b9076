package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.awaitility.Awaitility;

/** Collects server-sent events in the background. REST Assured cannot end a reply that has no end. */
final class StreamedEvents implements AutoCloseable {
    static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private record Item(String name, JsonNode data) {}

    private final InputStream body;
    private final List<Item> items = new CopyOnWriteArrayList<>();
    private final Thread reader = new Thread(this::read, "streamed-events");

    StreamedEvents(URI address, String authorization) {
        HttpRequest request = HttpRequest.newBuilder(address)
                .timeout(RouteFixture.LIMIT)
                .headers("Accept", "text/event-stream", "Authorization", authorization)
                .build();
        HttpResponse<InputStream> reply = CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream())
                .join();
        assertThat(reply.statusCode()).isEqualTo(200);
        body = reply.body();
        reader.setDaemon(true);
        reader.start();
    }

    /** The data of the first event of that name that matches, whether it has come already or is yet to. */
    JsonNode await(String name, Predicate<JsonNode> condition) {
        return Awaitility.await("a matching " + name + " event")
                .until(
                        () -> items.stream()
                                .filter(item -> item.name().equals(name))
                                .map(Item::data)
                                .filter(condition)
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    int count() {
        return items.size();
    }

    boolean hasEnded() {
        return !reader.isAlive();
    }

    private void read() {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(body, StandardCharsets.UTF_8))) {
            String name = "";
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith("event:")) {
                    name = line.substring("event:".length()).strip();
                } else if (line.startsWith("data:")) {
                    items.add(new Item(name, Json.MAPPER.readTree(line.substring("data:".length()))));
                }
            }
        } catch (IOException closed) {
            // Either side may cut the stream; hasEnded() says that one did.
        }
    }

    @Override
    public void close() throws IOException {
        body.close();
    }
}
