package dev.permeate.history.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.Cancellable;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class HistoryDatabaseIT extends HistoryFixture {
    /** More than the pool has connections, so that it runs dry if a failure keeps one. */
    private static final int TRIES = 20;

    private static final String INSERT = "insert into membrane_reset values ($1, now(), 'skipper')";

    @Inject
    HistoryDatabase database;

    @ParameterizedTest
    @ValueSource(strings = {"select 1 / 0", "select pg_terminate_backend(pg_backend_pid())"})
    void aTransactionThatPostgresFailsIsRolledBackAndReturnsItsConnection(String failing) {
        failRepeatedly(
                DatabaseException.class,
                () -> database.inTransaction(sql -> sql.run(INSERT, "lost").chain(() -> sql.run(failing))));
    }

    @Test
    void aTransactionWhoseCodeThrowsIsRolledBackAndReturnsItsConnection() {
        failRepeatedly(
                IllegalStateException.class,
                () -> database.inTransaction(sql -> sql.run(INSERT, "lost").invoke(() -> {
                    throw new IllegalStateException();
                })));
        failRepeatedly(
                IllegalStateException.class,
                () -> database.inTransaction(sql -> {
                    throw new IllegalStateException();
                }));
    }

    @Test
    void failedWorkOnEntitiesIsRolledBackAndReturnsItsConnection() {
        failRepeatedly(
                DatabaseException.class,
                () -> database.withEntities(() -> Panache.getSession()
                        .chain(session -> session.createNativeQuery(INSERT.replace("$1", "'lost'"))
                                .executeUpdate())
                        .invoke(() -> {
                            throw new IllegalStateException();
                        })));
    }

    @Test
    void aTransactionRunsToItsEndAlthoughItsSubscriberHasGone() throws SQLException {
        try (Connection lock = lock("membrane_reset")) {
            Cancellable subscriber = database.inTransaction(
                            sql -> sql.run(INSERT, "first").chain(() -> sql.run(INSERT, "second")))
                    .subscribe()
                    .with(done -> {});
            eventually(() -> waitingForLocks() == 1);
            subscriber.cancel();
        }
        eventually(() -> count("membrane_reset") > 0);
        assertThat(count("membrane_reset")).isEqualTo(2);
    }

    private void failRepeatedly(Class<? extends Throwable> expected, Supplier<Uni<?>> transaction) {
        for (int n = 0; n < TRIES; n++) {
            assertThatThrownBy(() -> finish(transaction.get())).isInstanceOf(expected);
        }
        eventually(() -> count("pg_stat_activity where state like 'idle in transaction%'") == 0);
        int kept = finish(database.inTransaction(sql -> sql.count("select from membrane_reset")));
        assertThat(kept).isZero();
    }
}
