package dev.permeate.gateway.rest.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CsvDialectTest {
    @Test
    void textThatLooksLikeAFormulaStaysTextAndNumbersStayNumbers() {
        assertThat(row(CsvDialect.Separator.COMMA, "=1+1", "+1", "-1", "@x", " =2", -1.5, -7L, null, "a,\"b\"\n°"))
                .isEqualTo("'=1+1,'+1,'-1,'@x,' =2,-1.5,-7,,\"a,\"\"b\"\"\n°\"\r\n");
    }

    @Test
    void semicolonsComeWithADecimalComma() {
        assertThat(row(CsvDialect.Separator.SEMICOLON, Instant.EPOCH, 1.5, "1.5;"))
                .isEqualTo("1970-01-01T00:00:00.000Z;1,5;\"1.5;\"\r\n");
    }

    @Test
    void aFileBeginsWithAByteOrderMark() {
        assertThat(new CsvDialect(CsvDialect.Separator.SEMICOLON, Measures.US, false, null)
                        .header(List.of("time", "unit")))
                .isEqualTo("\uFEFFtime;unit\r\n");
    }

    private static String row(CsvDialect.Separator separator, Object... cells) {
        return new CsvDialect(separator, Measures.US, false, null).rows(Stream.of(Arrays.asList(cells)));
    }
}
