package dev.permeate.gateway.opcua;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.gateway.opcua.action.MethodCalls;
import dev.permeate.gateway.opcua.action.ValueWrites;
import dev.permeate.gateway.opcua.certificate.ClientCheck;
import dev.permeate.gateway.opcua.certificate.ServerCertificate;
import dev.permeate.gateway.opcua.history.HistoryReads;
import dev.permeate.gateway.opcua.item.ItemFeeds;
import dev.permeate.gateway.opcua.item.SubscriptionServices;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.SessionLogins;
import dev.permeate.gateway.settings.OpcUaSettings;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.security.Security;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Puts the OPC UA server together, and keeps it until it is closed. */
final class RunningServer {
    private static final Logger LOG = Logger.getLogger(RunningServer.class);
    private static final String PRODUCT = "Permeate";
    private static final String PRODUCT_URI = "urn:permeate:product";
    private static final int CHUNK_BYTES = 65_535;

    /** A client may choose chunks as small as 8 KiB. */
    private static final int MAX_CHUNKS = OpcUaLimits.MESSAGE_BYTES / 8000;

    private final OpcUaServer server;
    private final ItemFeeds feeds;
    private final ClientCheck clients;
    private final Heartbeat.OpcUaEndpoint endpoint;
    private @Nullable ScheduledFuture<?> upkeep;

    private RunningServer(ApplicationLayer layer, ServerEndpoints endpoints, ServerCertificate own, String version)
            throws IOException {
        feeds = new ItemFeeds(layer.units(), layer.alarms(), layer.subscriptions());
        clients = new ClientCheck(layer.certificates());
        endpoint = new Heartbeat.OpcUaEndpoint(
                own.applicationUri(), endpoints.url(), CertificateFiles.thumbprint(own.certificate()));
        OpcUaServerConfig config = OpcUaServerConfig.builder()
                .setApplicationName(LocalizedText.english(PRODUCT))
                .setApplicationUri(own.applicationUri())
                .setProductUri(PRODUCT_URI)
                .setBuildInfo(new BuildInfo(PRODUCT_URI, PRODUCT, PRODUCT, version, "", DateTime.MIN_VALUE))
                .setEndpoints(endpoints.configs(own.certificate()))
                .setCertificateManager(own.manager(clients))
                .setIdentityValidator(new SessionLogins(layer.logins(), layer.guard()))
                .setExecutor(threads())
                .setLimits(new OpcUaLimits())
                .setEncodingLimits(
                        new EncodingLimits(CHUNK_BYTES, MAX_CHUNKS, OpcUaLimits.MESSAGE_BYTES, OpcUaLimits.NESTING))
                .build();
        server = new GatedServer(
                config,
                new FleetServices(
                        new ValueWrites(layer.tags(), layer.inputs(), layer.clock()),
                        new MethodCalls(layer.commands(), layer.alarms(), feeds, layer.clock()),
                        new HistoryReads(layer.units(), layer.history()),
                        feeds,
                        layer.redundancy()));
        if (server.getNamespaceTable().add(FleetIds.NAMESPACE_URI).intValue() != FleetIds.NAMESPACE) {
            throw new IOException("the server's own application URI cannot be " + FleetIds.NAMESPACE_URI);
        }
        server.getAddressSpaceManager().registerFirst(new FleetAddressSpace(layer.units(), feeds));
        ServerObject.describe(server, layer.redundancy());
    }

    /** @param name of this gateway, which its certificate is kept under */
    static RunningServer start(ApplicationLayer layer, OpcUaSettings settings, String host, String name, String version)
            throws IOException {
        // Milo asks for the ciphers of Aes256_Sha256_RsaPss by names that only this provider knows. It goes last.
        Security.addProvider(new BouncyCastleProvider());
        ServerEndpoints endpoints = ServerEndpoints.of(settings, host);
        ServerCertificate own = ServerCertificate.loadOrCreate(settings.folder(), name, endpoints.names());
        RunningServer running = new RunningServer(layer, endpoints, own, version);
        try {
            running.server.startup().join();
        } catch (CompletionException e) {
            running.close();
            throw new IOException("it cannot listen on port " + endpoints.port() + " of " + host, e);
        }
        running.upkeep = running.server
                .getScheduledExecutorService()
                .scheduleWithFixedDelay(running::tidy, 1, 1, TimeUnit.SECONDS);
        return running;
    }

    Heartbeat.OpcUaEndpoint endpoint() {
        return endpoint;
    }

    void close() {
        if (upkeep != null) {
            upkeep.cancel(false);
        }
        server.shutdown().join();
        feeds.close();
    }

    /** A request waits on its thread, and none may queue behind it. At the limit, the server stops reading requests. */
    private static ExecutorService threads() {
        return new ThreadPoolExecutor(
                0,
                OpcUaLimits.THREADS,
                1,
                TimeUnit.MINUTES,
                new SynchronousQueue<>(),
                new DefaultThreadFactory("opcua-request", true),
                new ThreadPoolExecutor.CallerRunsPolicy());
    }

    private void tidy() {
        try {
            clients.endDistrusted(server.getSessionManager());
            SubscriptionServices.dropOldMessages(server);
        } catch (RuntimeException e) {
            // A task that throws is never run again.
            LOG.error("The OPC UA server's sessions could not be checked", e);
        }
    }
}
