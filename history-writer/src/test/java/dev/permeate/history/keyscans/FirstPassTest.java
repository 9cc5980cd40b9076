package dev.permeate.history.keyscans;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.ScanLayout;
import dev.permeate.history.packing.StoredScan;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class FirstPassTest {
    private static final ScanLayout LAYOUT = new ScanLayout(List.of("system_mode"), 6000);
    private static final RunModel MODEL =
            Objects.requireNonNull(ProfileLoader.builtIn("dts-watermaker").runs());

    @Test
    void aLateScanCountsOnlyWhereTheUnitWasNotYetScanned() {
        List<StoredScan> scans =
                List.of(scan(0, false), scan(500, true), scan(1000, false), scan(20_000, true), scan(60_000, false));
        FirstPass pass = new FirstPass(MODEL);
        scans.forEach(pass::add);
        assertThat(pass.scans()).map(KeyScan::time).containsExactly(0L, 1000L, 20_000L, 60_000L);
    }

    private static StoredScan scan(long time, boolean outOfOrder) {
        return new StoredScan(time, LAYOUT, new Cells(Cells.pack(new Object[] {7L}), 1), outOfOrder);
    }
}
