package dev.permeate.systemtests.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.permeate.contracts.message.Json;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.Yaml;

/** Kubernetes resources in fabric8's model classes. An unknown field, or a number where text belongs, is an error. */
record Manifests(List<HasMetadata> resources) {
    private static final Map<String, Class<? extends HasMetadata>> KINDS = Stream.<Class<? extends HasMetadata>>of(
                    ConfigMap.class,
                    Service.class,
                    Deployment.class,
                    StatefulSet.class,
                    Ingress.class,
                    NetworkPolicy.class,
                    PodDisruptionBudget.class)
            .collect(Collectors.toMap(
                    type -> HasMetadata.getApiVersion(type) + " " + HasMetadata.getKind(type), type -> type));

    private static final ObjectMapper STRICT = JsonMapper.builder()
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                /** The model would otherwise keep unknown fields without complaint. */
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            })
            .withCoercionConfig(
                    LogicalType.Textual,
                    text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                            .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
            .build();

    static Manifests parse(String yaml) {
        return new Manifests(StreamSupport.stream(new Yaml().loadAll(yaml).spliterator(), false)
                .map(document -> resource(Json.tree(document)))
                .toList());
    }

    /** Every resource file of the bases and overlays, as it stands. The OPC UA overlay's fit only the patched gateway. */
    static Manifests unrendered() {
        return parse(DeployFiles.under(DeployFiles.path("deploy/kubernetes")).stream()
                .filter(file -> !file.endsWith("kustomization.yaml") && !file.endsWith("opcua.yaml"))
                .map(DeployFiles::text)
                .collect(Collectors.joining("---\n")));
    }

    private static HasMetadata resource(JsonNode tree) {
        String kind = tree.path("apiVersion").asText() + " " + tree.path("kind").asText();
        return STRICT.convertValue(tree, Objects.requireNonNull(KINDS.get(kind), kind));
    }

    <T extends HasMetadata> List<T> all(Class<T> type) {
        return resources.stream().filter(type::isInstance).map(type::cast).toList();
    }

    Map<String, PodTemplateSpec> pods() {
        Map<String, PodTemplateSpec> pods = new TreeMap<>();
        all(Deployment.class)
                .forEach(set ->
                        pods.put(set.getMetadata().getName(), set.getSpec().getTemplate()));
        all(StatefulSet.class)
                .forEach(set ->
                        pods.put(set.getMetadata().getName(), set.getSpec().getTemplate()));
        return pods;
    }

    Container container(String name) {
        return pods().get(name).getSpec().getContainers().get(0);
    }

    /**
     * A pod of the bases.
     *
     * @param secrets the value of each {@code secret/key} that the operator has made
     */
    Workload workload(String name, Map<String, String> secrets) {
        Container container = container(name);
        Map<String, String> environment = new HashMap<>();
        container
                .getEnvFrom()
                .forEach(source -> environment.putAll(
                        source.getConfigMapRef() != null
                                ? generated(source.getConfigMapRef().getName())
                                : secret(source.getSecretRef().getName(), secrets)));
        container.getEnv().forEach(variable -> environment.put(variable.getName(), value(variable, name, secrets)));
        PodSpec pod = pods().get(name).getSpec();
        return new Workload(
                container.getImage().replaceAll("^permeate-|:.*", ""),
                container.getArgs(),
                environment,
                container.getVolumeMounts().stream()
                        .collect(Collectors.toMap(VolumeMount::getMountPath, mount -> source(name, pod, mount))),
                Stream.of(container.getStartupProbe(), container.getLivenessProbe(), container.getReadinessProbe())
                        .map(Probe::getHttpGet)
                        .filter(Objects::nonNull)
                        .map(get -> new Workload.Probe(port(container, get.getPort()), get.getPath()))
                        .toList());
    }

    static int port(Container container, IntOrString name) {
        return container.getPorts().stream()
                .filter(port -> port.getName().equals(name.getStrVal()))
                .findFirst()
                .orElseThrow(() -> new AssertionError(container.getName() + " has no port " + name))
                .getContainerPort();
    }

    private static Map<String, String> generated(String configMap) {
        return DeployFiles.yaml(DeployFiles.path("deploy/kubernetes/base/kustomization.yaml"))
                .get("configMapGenerator")
                .valueStream()
                .filter(generator -> generator.get("name").asText().equals(configMap))
                .flatMap(generator -> generator.get("literals").valueStream())
                .map(literal -> literal.asText().split("=", 2))
                .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1]));
    }

    private static Map<String, String> secret(String name, Map<String, String> secrets) {
        return secrets.keySet().stream()
                .filter(key -> key.startsWith(name + "/"))
                .collect(Collectors.toMap(key -> key.substring(name.length() + 1), secrets::get));
    }

    private static String value(EnvVar variable, String pod, Map<String, String> secrets) {
        if (variable.getValueFrom() == null) {
            return variable.getValue();
        }
        if (variable.getValueFrom().getFieldRef() != null) {
            return pod + "-0";
        }
        var reference = variable.getValueFrom().getSecretKeyRef();
        String key = reference.getName() + "/" + reference.getKey();
        return Objects.requireNonNull(secrets.get(key), key);
    }

    /** The ConfigMap or Secret behind a mount, or else a name for the pod's own volume. */
    private static String source(String name, PodSpec pod, VolumeMount mount) {
        return pod.getVolumes().stream()
                .filter(volume -> volume.getName().equals(mount.getName()) && volume.getEmptyDir() == null)
                .map(volume -> volume.getSecret() != null
                        ? volume.getSecret().getSecretName()
                        : volume.getConfigMap().getName())
                .findFirst()
                .orElse(mount.getName() + "-" + name + "-0");
    }
}
