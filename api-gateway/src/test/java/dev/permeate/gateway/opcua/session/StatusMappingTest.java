package dev.permeate.gateway.opcua.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.refusal.Refusal;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StatusMappingTest {
    @ParameterizedTest
    @EnumSource
    void aValuesStatusHasTheCodeOfItsOwnName(Status status) {
        assertThat(StatusCodes.lookup(StatusMapping.of(status).value())
                        .orElseThrow()[0]
                        .replace("_", ""))
                .isEqualTo(status.text());
    }

    @Test
    void everyKindOfRefusalIsBadAndOnlyAnUnknownOutcomeIsATimeout() throws ReflectiveOperationException {
        for (Class<?> kind : Refusal.class.getPermittedSubclasses()) {
            StatusCode status = StatusMapping.of(
                    (Refusal) kind.getConstructor(String.class, String.class).newInstance("any", "Why"));

            assertThat(status.isBad()).isTrue();
            assertThat(status.value() == StatusCodes.Bad_Timeout).isEqualTo(kind == Refusal.OutcomeUnknown.class);
            assertThat(status.value() == StatusCodes.Bad_InternalError).isEqualTo(kind == Refusal.InternalFault.class);
        }
    }
}
