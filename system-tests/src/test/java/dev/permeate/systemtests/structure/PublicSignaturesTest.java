package dev.permeate.systemtests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

public class PublicSignaturesTest {
    public interface Sample {
        List<String> names(int limit);

        default void close() {}

        private void hidden() {}
    }

    static Stream<String> releases() {
        return Stream.of(Path.of("releases").toFile().listFiles(File::isDirectory))
                .map(File::getName);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theLibrariesKeepAllThatWasPublicInRelease(String release) throws Exception {
        List<String> lost = new ArrayList<>(Files.readAllLines(PublicSignatures.RELEASED.resolve(release + ".txt")));
        assertThat(lost).isNotEmpty();

        lost.removeAll(PublicSignatures.ofLibraries());

        assertThat(lost)
                .as("what a program written against %s would miss", release)
                .isEmpty();
    }

    @Test
    void listsWhatCanBeCalledAndWhatMustBeImplemented() {
        assertThat(PublicSignatures.of(Sample.class))
                .map(fact -> fact.substring(fact.indexOf(": ") + 2))
                .containsExactlyInAnyOrder(
                        "interface with 0 type parameters",
                        "can be extended by implementing [names/1]",
                        "java.util.List<String> names(int)",
                        "void close()");
    }
}
