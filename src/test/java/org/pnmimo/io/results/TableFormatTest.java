package org.pnmimo.io.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Map;
import org.junit.jupiter.api.Test;

class TableFormatTest {
    @Test
    void textIsRoundedAndAligned() {
        assertThat(TableFormat.TABLE.render(table(), Map.of())).isEqualTo("""
                snr  name       trials       rate
                 30  a,"b"           3    0.33333
                2.5  siw    5000000000  1.250e-07
                 -1  bound           1          -
                """);
    }

    @Test
    void csvKeepsEveryDigitAndQuotesWhatNeedsIt() {
        assertThat(TableFormat.CSV.render(table(), Map.of()).lines())
                .containsExactly(
                        "snr,name,trials,rate",
                        "30,\"a,\"\"b\"\"\",3,0.3333333333333333",
                        "2.5,siw,5000000000,0.000000125",
                        "-1,bound,1,");
    }

    @Test
    void jsonPutsTheMetadataBeforeTheRows() {
        assertThat(TableFormat.JSON
                        .render(table(), Map.of("seed", Long.MAX_VALUE))
                        .replaceAll("\\s", ""))
                .startsWith("{\"seed\":9223372036854775807,\"rows\":[{\"snr\":30.0,")
                .endsWith("{\"snr\":-1.0,\"name\":\"bound\",\"trials\":1,\"rate\":null}]}");
    }

    @Test
    void nanIsNeverAResult() {
        assertThatIllegalStateException().isThrownBy(() -> new Table("rate").add(Double.NaN));
    }

    private static Table table() {
        Table table = new Table("snr", "name", "trials", "rate");
        table.add(30.0, "a,\"b\"", 3, 1 / 3.0);
        table.add(2.5, "siw", 5_000_000_000L, 1.25e-7);
        table.add(-1.0, "bound", 1, null);
        return table;
    }
}
