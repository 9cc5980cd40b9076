package dev.permeate.systemtests.harness;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Json;
import io.restassured.RestAssured;
import io.restassured.config.EncoderConfig;
import io.restassured.config.HttpClientConfig;
import io.restassured.config.RedirectConfig;
import io.restassured.config.RestAssuredConfig;
import io.restassured.http.ContentType;
import io.restassured.http.Header;
import io.restassured.response.Response;
import io.restassured.specification.QueryableRequestSpecification;
import io.restassured.specification.RequestSpecification;
import io.restassured.specification.SpecificationQuerier;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.http.client.HttpClient;
import org.apache.http.impl.client.DefaultHttpRequestRetryHandler;

/** REST Assured as the API's tests use it: it sends JSON, leaves a path as it is written, and never retries. */
public final class Rest {
    private static final RestAssuredConfig CONFIG = RestAssuredConfig.config()
            .redirect(RedirectConfig.redirectConfig().followRedirects(false))
            .encoderConfig(EncoderConfig.encoderConfig()
                    .defaultContentCharset(StandardCharsets.UTF_8)
                    .appendDefaultContentCharsetToContentTypeIfUndefined(false))
            .httpClient(HttpClientConfig.httpClientConfig()
                    .setParam("http.socket.timeout", (int) Waiting.LIMIT.toMillis())
                    .httpClientFactory(Rest::clientWithoutRetries));

    private Rest() {}

    public static RequestSpecification given(String url) {
        return RestAssured.given()
                .config(CONFIG)
                .baseUri(url)
                .urlEncodingEnabled(false)
                .contentType(ContentType.JSON);
    }

    /** Gives the reply's JSON, or fails with its body if the status is another. */
    public static JsonNode expect(int status, Response reply) {
        if (reply.statusCode() != status) {
            throw new AssertionError("Expected status " + status + " but got " + describe(reply));
        }
        return Waiting.unchecked(() -> Json.MAPPER.readTree(reply.asByteArray()));
    }

    /** The reply's body as UTF-8 whatever its headers say, with its byte order mark if it has one. */
    public static String text(Response reply) {
        return new String(reply.asByteArray(), StandardCharsets.UTF_8);
    }

    /** Repeats a GET until it answers 200 with JSON that matches, through refused connections and errors. */
    public static JsonNode await(Supplier<Response> get, Predicate<JsonNode> condition) {
        AtomicReference<String> last = new AtomicReference<>();
        return Waiting.value(() -> "a reply to match; the last was " + last.get(), Waiting.LIMIT, () -> {
            try {
                // REST Assured throws IOException without declaring it.
                Response reply = Waiting.unchecked(get::get);
                last.set(describe(reply));
                return reply.statusCode() == 200
                        ? Optional.of(expect(200, reply)).filter(condition)
                        : Optional.empty();
            } catch (UncheckedIOException down) {
                last.set(down.toString());
                return Optional.empty();
            }
        });
    }

    /** Opens a stream of server-sent events with the request's headers. REST Assured cannot end such a reply. */
    public static EventStream stream(RequestSpecification request, String path) {
        QueryableRequestSpecification asked = SpecificationQuerier.query(request);
        Http client = new Http(asked.getBaseUri());
        for (Header header : asked.getHeaders()) {
            client = client.header(header.getName(), header.getValue());
        }
        return client.stream(path);
    }

    private static String describe(Response reply) {
        return reply.statusCode() + " " + reply.asString();
    }

    /** Apache's client would send a write again when its reply is lost. */
    @SuppressWarnings("deprecation") // REST Assured takes no newer client.
    private static HttpClient clientWithoutRetries() {
        var client = new org.apache.http.impl.client.DefaultHttpClient();
        client.setHttpRequestRetryHandler(new DefaultHttpRequestRetryHandler(0, false));
        return client;
    }
}
