package dev.permeate.systemtests.bench;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.contracts.certificate.TrustFolder;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.net.URI;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.jspecify.annotations.Nullable;

/** Milo's client, with encryption. asyncua, which the tests use, would need a core to itself at this rate. */
final class OpcUaSubscriber implements AutoCloseable {
    private static final String URI = "urn:bench.example";
    private static final double PUBLISHING_MILLIS = 100;
    private static final int KEY_BITS = 2048;

    private final OpcUaClient client;
    private final Set<String> heard = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Latencies delays;

    private OpcUaSubscriber(OpcUaClient client) {
        this.client = client;
    }

    static OpcUaSubscriber connect(Stack stack) {
        return Waiting.unchecked(() -> {
            KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(KEY_BITS);
            X509Certificate certificate = new SelfSignedCertificateBuilder(keys)
                    .setCommonName("bench")
                    .setApplicationUri(URI)
                    .build();
            new TrustFolder(stack.data().resolve("opcua")).trust(certificate);
            OpcUaClient client = OpcUaClient.create(
                    stack.opcUaUrl(),
                    endpoints -> endpoints.stream().findFirst(),
                    transport -> {},
                    config -> config.setApplicationUri(URI)
                            .setKeyPair(keys)
                            .setCertificate(certificate)
                            .setCertificateChain(new X509Certificate[] {certificate})
                            .setRequestTimeout(uint(Waiting.LIMIT.toMillis())));
            return new OpcUaSubscriber(client.connect());
        });
    }

    /** Fails unless every item is made, and gives their number. */
    int subscribe(List<String> tags) {
        return Waiting.unchecked(() -> {
            var namespace = Objects.requireNonNull(client.getNamespaceTable().getIndex("urn:permeate"));
            OpcUaSubscription subscription = new OpcUaSubscription(client, PUBLISHING_MILLIS);
            subscription.create();
            for (String tag : tags) {
                String unit = tag.substring(0, tag.indexOf('/')).intern();
                OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(new NodeId(namespace, tag));
                item.setDataValueListener((same, value) -> received(unit, value));
                subscription.addMonitoredItem(item);
            }
            subscription.synchronizeMonitoredItems();
            return subscription.getMonitoredItems().size();
        });
    }

    /** From now on, the time from each value's scan to its arrival. */
    void record(Latencies into) {
        delays = into;
    }

    int unitsHeard() {
        return heard.size();
    }

    private void received(String unit, DataValue value) {
        Latencies into = delays;
        DateTime scan = value.sourceTime();
        if (into != null && scan != null) {
            heard.add(unit);
            into.addSince(scan.getJavaInstant());
        }
    }

    @Override
    public void close() {
        Waiting.unchecked(client::disconnect);
    }
}
