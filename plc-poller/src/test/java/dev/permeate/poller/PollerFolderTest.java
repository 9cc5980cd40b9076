package dev.permeate.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PollerFolderTest {
    @ParameterizedTest
    @CsvSource({"1GiB,1073741824", "500M,524288000", "64 kb,65536", "20000,20000"})
    void readsASpoolLimitAsPeopleWriteIt(String text, long bytes) {
        assertThat(PollerFolder.spoolLimit(text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "lots", "-1G", "100"})
    void namesTheSettingWhenItIsNoUsableSize(String text) {
        assertThatThrownBy(() -> PollerFolder.spoolLimit(text)).hasMessageContaining("PERMEATE_SPOOL_LIMIT");
    }
}
