package dev.permeate.launcher.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.launcher.process.CommandException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseLoginTest {
    private static final Map<String, String> ENVIRONMENT = Map.of(DatabaseLogin.PASSWORD, "from-env");

    @ParameterizedTest
    @CsvSource({
        "postgresql://db.example, postgresql://db.example:5432/permeate, permeate, from-env",
        "postgres://ann@db_1:6543/fleet, postgresql://db_1:6543/fleet, ann, from-env",
        "postgresql://ann:p%2Fa+s@s@[::1]/x?sslmode=require, postgresql://[::1]:5432/x?sslmode=require, ann, p/a+s@s",
        "jdbc:postgresql://h:1/x?user=bo&ssl=true&password=pw, postgresql://h:1/x?ssl=true, bo, pw"
    })
    void credentialsAreTakenOutOfTheUrl(String given, String url, String user, String password) {
        assertThat(DatabaseLogin.parse(given, ENVIRONMENT)).isEqualTo(new DatabaseLogin(url, user, password));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"db.example:5432", "mysql://ann:hunter2@db.example/x", "postgresql://ann:hunter2%@db.example"})
    void aBadUrlIsRefusedWithoutShowingThePassword(String given) {
        assertThatThrownBy(() -> DatabaseLogin.parse(given, ENVIRONMENT))
                .isInstanceOf(CommandException.class)
                .hasMessageContaining("--database")
                .hasMessageNotContaining("hunter2");
    }
}
