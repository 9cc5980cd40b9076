package dev.permeate.gateway.rest.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.gateway.application.refusal.Refusal;
import java.util.Set;
import org.junit.jupiter.api.Test;

class HttpErrorTest {
    @Test
    void everyKindOfRefusalHasAStatus() {
        assertThat(Set.<Class<?>>copyOf(HttpError.STATUSES.keySet()))
                .containsExactlyInAnyOrder(Refusal.class.getPermittedSubclasses());
    }
}
