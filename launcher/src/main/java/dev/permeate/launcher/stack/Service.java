package dev.permeate.launcher.stack;

import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.ServiceFiles;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** The five services, and where their jars are. */
enum Service {
    PLC_POLLER,
    DTS_ORCHESTRATOR,
    ALARM_SERVICE,
    HISTORY_WRITER,
    API_GATEWAY;

    static Service named(String id) {
        return Stream.of(values())
                .filter(service -> service.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new CommandException("There is no service named '" + id + "'."));
    }

    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Path jar() {
        return ServiceFiles.jar(id());
    }
}
