package dev.permeate.launcher.stack;

import dev.permeate.launcher.process.RunFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.EnumMap;
import java.util.Map;

/** What the launcher finds wrong. Each is printed once, and kept in a file that the alarm service shows in health. */
final class ProblemFile {
    static final String FILE = "problems";

    enum Subject {
        HISTORY("History is working again."),
        SCANS("Kafka keeps scans for their full time again."),
        BACKUP("Nightly backups are working again."),
        RESERVE("The disk reserve is whole again.");

        private final String over;

        Subject(String over) {
            this.over = over;
        }
    }

    private final RunFolder run;
    private final PrintWriter notices;
    private final Map<Subject, String> current = new EnumMap<>(Subject.class);
    private boolean saved = true;

    ProblemFile(RunFolder run, PrintWriter notices) {
        this.run = run;
        this.notices = notices;
    }

    synchronized void report(Subject subject, String text) {
        String line = text.replaceAll("\\R", " ");
        if (!line.equals(current.put(subject, line))) {
            notices.println(line);
            saved = false;
        }
        save();
    }

    synchronized void clear(Subject subject) {
        if (current.remove(subject) != null) {
            notices.println(subject.over);
            saved = false;
        }
        save();
    }

    private void save() {
        try {
            if (!saved) {
                run.write(FILE, String.join("\n", current.values()) + "\n");
                saved = true;
            }
        } catch (IOException diskFull) {
            // The next round of checks writes the file again.
        }
    }
}
