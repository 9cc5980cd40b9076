package dev.permeate.systemtests.opcua;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.certificate.TrustFolder;
import dev.permeate.contracts.message.Json;
import dev.permeate.systemtests.harness.Folders;
import dev.permeate.systemtests.harness.Peers;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.io.BufferedReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** asyncua, an OPC UA client that shares no code with the server, for one test class. A test's sessions end with it. */
public final class Asyncua implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
    /** The certificate that {@link #connect} uses, once it has had the stack trust it. */
    static final String TRUSTED = "scada";

    private final List<ClientSession> sessions = new ArrayList<>();
    private Path folder;
    private Process process;
    private BufferedReader replies;
    private Writer requests;

    /** What asyncua raised: the name of a status code, or else Python's exception. */
    public static final class Refused extends RuntimeException {
        Refused(String cause) {
            super(cause);
        }
    }

    @Override
    public void beforeAll(ExtensionContext context) throws Exception {
        // asyncua's own tools lie beside the Python that has it.
        Path python =
                Peers.required(Peers.find("uaread"), "asyncua is not installed").resolveSibling("python3");
        folder = Files.createTempDirectory("permeate-asyncua");
        Path script = Path.of(Asyncua.class.getResource("/opcua/client.py").toURI());
        process = new ProcessBuilder(python.toString(), script.toString(), folder.toString())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        replies = process.inputReader(StandardCharsets.UTF_8);
        requests = process.outputWriter(StandardCharsets.UTF_8);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        sessions.forEach(ClientSession::close);
        sessions.clear();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (process != null) {
            process.destroyForcibly();
            Folders.delete(folder);
        }
    }

    /** Makes a client's certificate, unless it has been made, and gives its file. */
    public Path certificate(String name) {
        return Path.of(ask(null, "certificate", "name", name).asText());
    }

    /** With a trusted certificate and the usual policy. */
    public ClientSession connect(Stack stack, Object... more) {
        Waiting.unchecked(() ->
                new TrustFolder(stack.data().resolve("opcua")).trust(CertificateFiles.read(certificate(TRUSTED))));
        return connectAs(stack.opcUaUrl(), TRUSTED, "Basic256Sha256", more);
    }

    public ClientSession connectAs(String url, String certificate, String policy, Object... more) {
        certificate(certificate);
        Object[] arguments = Stream.concat(
                        Stream.of("url", url, "certificate", certificate, "policy", policy), Stream.of(more))
                .toArray();
        ClientSession session =
                new ClientSession(this, ask(null, "connect", arguments).asInt());
        sessions.add(session);
        return session;
    }

    /** @param arguments names and values in turn */
    JsonNode ask(Integer session, String method, Object... arguments) {
        Map<String, Object> named = new HashMap<>();
        for (int i = 0; i < arguments.length; i += 2) {
            named.put((String) arguments[i], arguments[i + 1]);
        }
        JsonNode request = Json.MAPPER
                .createObjectNode()
                .put("session", session)
                .put("method", method)
                .set("arguments", Json.tree(named));
        JsonNode reply = Waiting.unchecked(() -> {
            requests.write(request + "\n");
            requests.flush();
            return Json.MAPPER.readTree(Objects.requireNonNull(
                    replies.readLine(), () -> Waiting.unchecked(() -> Files.readString(folder.resolve("errors")))));
        });
        if (reply.has("refused")) {
            throw new Refused(reply.get("refused").asText());
        }
        return reply.get("result");
    }
}
