package dev.permeate.systemtests.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Sql;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One story, since each start of a stack costs so much. */
@OwnStack
class DurabilityTest {
    private static final String TOPIC = Topic.DEAD_LETTERS.name();

    @TempDir
    Path folder;

    @Test
    void dataSurvivesKilledServersAStopAndARestore() {
        try (Stack stack = Stack.builder().only(Child.HISTORY).start()) {
            stack.sql().query("create table notes as select 'kept' as note");
            stack.topics().sendRaw(TOPIC, "kept", new byte[] {1});

            killedServersComeBackWhereTheyWere(stack);
            assertKept(stack.sql(), stack.topics());
            whileItRunsItsFolderIsItsOwn(stack);
            aWrongDatabasePasswordIsRefused(stack.sql());

            List<ProcessHandle> family =
                    stack.launcher().process().descendants().toList();
            assertThat(stack.launcher().stop().status()).isZero();
            assertThat(family).noneMatch(ProcessHandle::isAlive);
            assertThat(stack.child(Child.POSTGRES).log()).contains("database system is shut down");
            assertThat(Cli.run(folder, "backup", "copy.tar.gz", "--data=" + stack.data())
                            .status())
                    .isZero();
        }

        assertThat(Cli.run(folder, "restore", "copy.tar.gz").status()).isZero();
        Path data = folder.resolve("data");
        Map<String, String> plc = Map.of("PLC_IP", "127.0.0.1", "PLC_PORT", String.valueOf(Cli.freePort()));
        try (Cli restored =
                Cli.start(folder, plc, "run", "--controlled", "--only=" + Child.HISTORY, "--port=" + Cli.freePort())) {
            restored.awaitReady();
            try (Topics topics = new Topics(new Child(data, Child.KAFKA).address())) {
                assertKept(Sql.embedded(data), topics);
            }
        }
    }

    private static void killedServersComeBackWhereTheyWere(Stack stack) {
        List<Child> servers = List.of(stack.child(Child.KAFKA), stack.child(Child.POSTGRES));
        List<String> addresses = servers.stream().map(Child::address).toList();
        long history = stack.child(Child.HISTORY).pause().pid();

        servers.forEach(Child::kill);
        servers.forEach(Child::awaitReady);

        assertThat(servers).map(Child::address).isEqualTo(addresses);
        assertThat(stack.child(Child.HISTORY).resume().pid())
                .as("a paused child is left alone")
                .isEqualTo(history);
    }

    private void whileItRunsItsFolderIsItsOwn(Stack stack) {
        Cli.Result second = Cli.run(folder, "demo", "--only=none", "--data=" + stack.data());

        assertThat(second.status()).isEqualTo(1);
        assertThat(second.err()).contains("is in use by another Permeate").hasLineCount(1);
    }

    private void aWrongDatabasePasswordIsRefused(Sql sql) {
        assertThat(Cli.run(
                                folder,
                                "demo",
                                "--only=none",
                                "--port=" + Cli.freePort(),
                                "--database=" + sql.url().replace("//", "//permeate:wrong@"))
                        .err())
                .contains("password authentication failed");
    }

    private static void assertKept(Sql sql, Topics topics) {
        assertThat(sql.query("select note, current_setting('fsync') as fsync from notes"))
                .containsExactly(Map.of("note", "kept", "fsync", "on"));
        assertThat(topics.tapRaw(TOPIC).all()).extracting(ConsumerRecord::key).contains("kept");
    }
}
