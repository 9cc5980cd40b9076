package dev.permeate.systemtests.deploy;

import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** The frozen files of one release. The README beside them says what each is. */
record Release(Path folder) {
    static final Path ALL = DeployFiles.path("system-tests/releases");
    static final Path MIGRATIONS = DeployFiles.path("history-writer/src/main/resources/db/migration");
    static final Voyage VOYAGE = new Voyage("aurora", "borealis", "tank");

    static List<Release> all() throws IOException {
        try (Stream<Path> entries = Files.list(ALL)) {
            return entries.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    /** A line as sha256sum prints it. */
    static String checksum(Path file) {
        try {
            return HexFormat.of().formatHex(Digests.sha256(Files.readAllBytes(file))) + "  " + file.getFileName();
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    String text(String name) {
        return DeployFiles.text(file(name));
    }

    List<TopicRecord> records(Topic<?> topic) {
        return records("topics/" + topic.name() + ".jsonl");
    }

    List<TopicRecord> records(String name) {
        return text(name)
                .lines()
                .map(line -> Json.MAPPER.convertValue(TopicRecord.tree(line), TopicRecord.class))
                .toList();
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
