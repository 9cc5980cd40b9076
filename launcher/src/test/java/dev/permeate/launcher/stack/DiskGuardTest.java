package dev.permeate.launcher.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.disk.DiskSpace;
import dev.permeate.launcher.folder.DiskReserve;
import dev.permeate.launcher.process.RunFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With a real reserve file, on a disk whose figures are made up. */
class DiskGuardTest {
    private static final long MIB = 1 << 20;
    private static final long TOTAL = 40 * MIB;

    @TempDir
    Path folder;

    private final StringWriter notices = new StringWriter();
    private DiskReserve reserve;
    private DiskGuard guard;
    private long usedByOthers;
    private long nanos;

    @BeforeEach
    void start() throws IOException {
        reserve = new DiskReserve(folder.resolve("reserve"), TOTAL);
        ProblemFile problems = new ProblemFile(new RunFolder(folder), new PrintWriter(notices, true));
        guard = new DiskGuard(() -> new DiskSpace(TOTAL, free()), 1, reserve, problems, () -> nanos);
        tend(20, true);
    }

    @Test
    void theReserveIsAnEighthOfASmallDiskAndIsNoNews() {
        assertThat(folder.resolve("reserve")).hasSize(5 * MIB);
        assertThat(notices.toString()).isEmpty();
    }

    @Test
    void historyPausesBeforeScansGoAndResumesOnlyWellAboveTheMark() throws IOException {
        leaveFree(5 * MIB);
        assertThat(guard.historyMustPause()).isFalse();

        leaveFree(3 * MIB);
        assertThat(guard.historyMustPause()).isTrue();
        assertThat(guard.scansMustGo()).isFalse();

        leaveFree(MIB);
        tend(3, true);
        assertThat(guard.scansMustGo()).isTrue();
        assertThat(reserve.slices()).isEqualTo(DiskReserve.SLICES);

        leaveFree(5 * MIB);
        assertThat(guard.historyMustPause()).isTrue();
        leaveFree(6 * MIB);
        assertThat(guard.historyMustPause()).isFalse();
    }

    @Test
    void aProgramThatTakesAllItCanGetsHalfAtMostWhileKafkaLives() throws IOException {
        for (int round = 0; round < 20; round++) {
            leaveFree(0);
            tend(1, true);
        }
        assertThat(reserve.slices()).isEqualTo(DiskReserve.SLICES / 2);

        tend(3, false);
        assertThat(free()).isEqualTo(reserve.sliceBytes());
        assertThat(notices.toString()).containsOnlyOnce("living on its reserve");
    }

    @Test
    void slicesAreNotGivenOneRightAfterAnother() throws IOException {
        for (int round = 0; round < 20; round++) {
            leaveFree(0);
            guard.tendReserve(false);
        }

        assertThat(reserve.slices()).isEqualTo(DiskReserve.SLICES - 1);
    }

    @Test
    void aSpentReserveIsReportedAndIsSetAsideAgainOnlyOnceThereIsRoom() throws IOException {
        for (int round = 0; round < DiskReserve.SLICES; round++) {
            leaveFree(0);
            tend(1, false);
        }
        assertThat(folder.resolve(ProblemFile.FILE)).content().contains("no reserve is left", "use the panel");

        leaveFree(6 * MIB);
        tend(20, true);
        assertThat(reserve.slices()).isZero();

        leaveFree(20 * MIB);
        tend(20, true);
        assertThat(reserve.slices()).isEqualTo(DiskReserve.SLICES);
        assertThat(folder.resolve(ProblemFile.FILE)).content().isBlank();
    }

    private long free() {
        return TOTAL - usedByOthers - folder.resolve("reserve").toFile().length();
    }

    private void leaveFree(long bytes) {
        usedByOthers += free() - bytes;
    }

    private void tend(int times, boolean kafkaUp) throws IOException {
        for (int i = 0; i < times; i++) {
            nanos += DiskGuard.BETWEEN_SLICES.toNanos();
            guard.tendReserve(kafkaUp);
        }
    }
}
