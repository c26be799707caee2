package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.bench.TimingRow;

class BenchCommandTest {
    @Test
    void childJvmTimesTheSameWorkWithoutSuperword() throws IOException {
        String flags = "bench --workload siso --detectors naive-ml --backends scalar --no-superword --seed 7"
                + " --shared-channel 3 --threads 2 --seconds 0.05 --format csv";
        CommandRun run = CommandRun.of((Object[]) flags.split(" ", -1));
        assertThat(run.code()).as(run.err()).isZero();

        List<TimingRow> rows = TimingRow.parse(run.out());
        assertThat(rows)
                .extracting(TimingRow::workload, TimingRow::detector, TimingRow::backend, TimingRow::superword)
                .containsExactly(tuple("siso", "naive-ml", "scalar", true), tuple("siso", "naive-ml", "scalar", false));
        // error-rates.csv has 0.111.
        assertThat(rows.get(0).ver())
                .isBetween(0.10, 0.122)
                .isEqualTo(rows.get(1).ver());
        assertThat(rows).allSatisfy(row -> {
            assertThat(row.vectors()).isGreaterThanOrEqualTo(20_000);
            assertThat(row.ns().median())
                    .isPositive()
                    .isBetween(row.ns().low(), row.ns().high());
        });
    }

    @ParameterizedTest
    @CsvSource({
        "--workload=downlink, uplink",
        "'--detectors=siw,magic', unknown detector 'magic'",
        "--batch=0, --batch must be 1 to",
        "--batch=100 --shared-channel=14, multiple of --shared-channel 14",
        "--threads=0, --threads must be",
        "--seconds=NaN, --seconds must be"
    })
    void badFlagIsRefusedBeforeAnyTiming(String flags, String cause) {
        CommandRun run = CommandRun.of((Object[]) ("bench " + flags).split(" ", -1));

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(cause).doesNotContain("timing");
        assertThat(run.out()).isEmpty();
    }
}
