package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.bench.TimingRow;

class BenchCommandTest {
    private static final String COLUMNS =
            "workload,detector,backend,superword,ns_per_vector,ns_low,ns_high,samples,ver,vectors";

    @Test
    void childJvmTimesTheSameWorkWithoutSuperword() throws IOException {
        String flags = "bench --workload siso --detectors naive-ml --backends scalar --no-superword --seed 7"
                + " --shared-channel 3 --threads 2 --seconds 0.05 --format csv";
        List<Map<String, Object>> rows = rows(flags);
        assertThat(rows)
                .extracting("workload", "detector", "backend", "superword")
                .containsExactly(tuple("siso", "naive-ml", "scalar", "on"), tuple("siso", "naive-ml", "scalar", "off"));
        // error-rates.csv has 0.111.
        assertThat(number(rows.get(0), "ver")).isBetween(0.10, 0.122).isEqualTo(number(rows.get(1), "ver"));
        assertThat(rows).allSatisfy(row -> {
            assertThat(String.join(",", row.keySet())).isEqualTo(COLUMNS);
            assertThat(number(row, "vectors")).isGreaterThanOrEqualTo(20_000);
            assertThat(number(row, "ns_per_vector"))
                    .isPositive()
                    .isBetween(number(row, "ns_low"), number(row, "ns_high"));
        });
    }

    @Test
    void flagsAddTheirColumnsAndAutoIsNamedByWhatRan() throws IOException {
        List<Map<String, Object>> rows = rows(
                "bench --workload siso --detectors lmmse-unbiased --backends auto --soft"
                        + " --byte-llrs --noise-covariances --batch-threads 1,2 --latency --ratios --seconds 0.02 --format csv");
        assertThat(rows).extracting("batch_threads").containsExactly(1, 2);
        assertThat(number(rows.get(0), "ratio")).isOne();
        assertThat(rows).allSatisfy(row -> {
            assertThat(String.join(",", row.keySet()))
                    .isEqualTo(COLUMNS + ",us_first,us_median,us_p99,us_max,batch_threads,ratio,ratio_low,ratio_high");
            assertThat(row.get("backend")).isIn("native", "vector", "scalar");
            // With one stream, slicing is naive-ml.
            assertThat(number(row, "ver")).isBetween(0.10, 0.122);
            assertThat(number(row, "us_first")).isPositive();
            assertThat(number(row, "us_p99")).isBetween(number(row, "us_median"), number(row, "us_max"));
            assertThat(number(row, "ratio")).isBetween(number(row, "ratio_low"), number(row, "ratio_high"));
        });
    }

    @Test
    void aSlotIsReceivedWholeWithFan() throws IOException {
        List<Map<String, Object>> rows =
                rows("bench --workload fr2 --backends auto --precision single --seconds 0.02 --format csv");
        assertThat(rows).extracting("workload", "detector", "vectors").containsExactly(tuple("fr2", "fan", 14 * 792));
        assertThat(number(rows.getFirst(), "ver")).isStrictlyBetween(0.0, 0.8);
    }

    @ParameterizedTest
    @CsvSource({
        "--workload=downlink, uplink",
        "'--detectors=siw,magic', unknown detector 'magic'",
        "--batch=0, --batch must be 1 to",
        "--batch=100 --shared-channel=14, multiple of --shared-channel 14",
        "'--batch-threads=1,0', --batch-threads must be",
        "--byte-llrs, needs --soft",
        "--threads=0, --threads must be",
        "--seconds=NaN, --seconds must be"
    })
    void badFlagIsRefusedBeforeAnyTiming(String flags, String cause) {
        CommandRun run = CommandRun.of((Object[]) ("bench " + flags).split(" ", -1));

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(cause).doesNotContain("timing");
        assertThat(run.out()).isEmpty();
    }

    private static List<Map<String, Object>> rows(String flags) throws IOException {
        CommandRun run = CommandRun.of((Object[]) flags.split(" ", -1));
        assertThat(run.code()).as(run.err()).isZero();
        return TimingRow.parse(run.out()).stream().map(TimingRow::cells).toList();
    }

    private static double number(Map<String, Object> row, String column) {
        return ((Number) row.get(column)).doubleValue();
    }
}
