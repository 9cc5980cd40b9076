package dev.permeate.contracts.revision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.contracts.load.YamlText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetSecretsTest {
    private static final JsonNode TARGET = YamlFile.parse("target", """
                    {webhook: "https://hooks.example/private-path", secret: private-signature, format: pushover,
                     token: private-token, user_key: private-key, headers: {X-Key: private-header}, min_severity: 500}""").tree();

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = "a key")
    void noSecretIsLeftInClearAndTheFileStillLoads(String key) {
        TargetSecrets secrets = new TargetSecrets(new SecretBox(key));

        JsonNode hidden = secrets.seal(TARGET);

        assertThat(hidden.toString()).doesNotContain("private", "hooks.example").contains("500");
        assertThat(TargetSecrets.hasClearSecret(hidden)).isFalse();
        assertThat(secrets.seal(hidden))
                .isEqualTo(hidden)
                .isEqualTo(new TargetSecrets(new SecretBox(key)).seal(TARGET));
        assertThat(secrets.open(hidden)).isEqualTo(TARGET);
        assertThat(FleetLoader.parse("units: []\nnotifications: [" + YamlText.flow(hidden) + "]")
                        .units())
                .isEmpty();
    }

    @Test
    void onlyTheSameKeyOpensIt() {
        JsonNode hidden = new TargetSecrets(new SecretBox("a key")).seal(TARGET);

        assertThat(new TargetSecrets(new SecretBox("a key")).open(hidden)).isEqualTo(TARGET);
        assertThatThrownBy(() -> new TargetSecrets(new SecretBox("another")).open(hidden))
                .hasMessageContaining("another key");
        assertThatThrownBy(() -> new TargetSecrets(new SecretBox(null)).open(hidden))
                .hasMessageContaining("another key");
    }

    @Test
    void aSealedSecretDoesNotOpenForAnotherAddressOrKey() {
        TargetSecrets secrets = new TargetSecrets(new SecretBox("a key"));
        ObjectNode hidden = (ObjectNode) secrets.seal(TARGET);

        assertThatThrownBy(() -> secrets.open(hidden.deepCopy().put("webhook", "https://other.example")))
                .hasMessageStartingWith("secret:");
        assertThatThrownBy(() -> secrets.open(hidden.deepCopy().set("token", hidden.get("secret"))))
                .hasMessageStartingWith("token:");
    }
}
