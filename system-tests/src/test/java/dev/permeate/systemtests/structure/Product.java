package dev.permeate.systemtests.structure;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The compiled classes of every module but this one, read once. */
final class Product {
    static final JavaClasses CLASSES = new ClassFileImporter()
            .importPaths(Stream.of(
                            "contracts",
                            "bus",
                            "plc-simulator",
                            "plc-poller",
                            "dts-orchestrator",
                            "alarm-service",
                            "history-writer",
                            "api-gateway",
                            "launcher")
                    .map(module -> Path.of("..", module, "target", "classes"))
                    .toList());

    private Product() {}
}
