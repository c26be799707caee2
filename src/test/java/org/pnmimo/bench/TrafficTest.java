package org.pnmimo.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Precision;
import org.pnmimo.sim.Workload;

class TrafficTest {
    private static final Buffers DOUBLES = new Buffers(Precision.DOUBLE, false, Buffers.Wanted.SYMBOLS_AND_SCORES);

    @ParameterizedTest
    @ValueSource(ints = {14, 42, 420})
    void batchesGiveTheDecisionsOfTheUncutTraffic(int batch) {
        Traffic traffic = Traffic.draw(Workload.UPLINK, 420, 14, 3);
        Detector detector =
                Detector.naiveMl(traffic.link()).backend(Backend.SCALAR).build();
        Decisions whole = Decisions.allocate(traffic.link(), 420);
        detector.detect(traffic.trials().observe(35), whole);

        DetectorLoad load = new DetectorLoad(
                detector,
                traffic,
                traffic.batches(batch, new Buffers(Precision.DOUBLE, batch == 42, Buffers.Wanted.SYMBOLS)),
                DOUBLES);
        int[] decided = load.decide();

        assertThat(decided).hasSize(4 * 420);
        for (int i = 0; i < decided.length; i++) {
            assertThat(decided[i]).isEqualTo(whole.symbol(i / 4, i % 4));
        }
    }

    @Test
    void everyBatchSizeGetsEnoughVectors() {
        for (int batch : List.of(1, 14, 1024, 4096, 30_000)) {
            assertThat(Traffic.vectors(Workload.UPLINK, batch)).isGreaterThanOrEqualTo(20_000);
            assertThat(Traffic.vectors(Workload.MASSIVE, batch)).isGreaterThanOrEqualTo(2_000);
            assertThat(Traffic.vectors(Workload.MASSIVE, batch) % batch).isZero();
        }
    }

    @Test
    void vectorWithSeveralWrongSymbolsCountsOnce() {
        assertThat(Traffic.differingVectors(new int[] {1, 2, 3, 4, 5, 6}, new int[] {0, 0, 3, 4, 5, 0, 7, 8}, 2))
                .isEqualTo(2);
    }

    @Test
    void trafficBeyondTheHeapIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Traffic.draw(Workload.MASSIVE, 1_000_000_000, 1, 1))
                .withMessageContaining("smaller batch");
    }

    @Test
    void ratiosAreTakenWithinEachPair() {
        assertThat(Spread.of(40, 10, 30, 20)).isEqualTo(new Spread(25, 10, 40, 4));
        assertThat(Spread.ofRatios(new double[] {40, 10, 30}, new double[] {20, 10, 6}))
                .isEqualTo(new Spread(2, 1, 5, 3));
    }

    @Test
    void percentilesAreTheTimesOfCalls() {
        long[] nanos =
                LongStream.range(0, 200).map(i -> 1000 * (1 + i * 7 % 200)).toArray();
        assertThat(Latency.of(5500, nanos)).isEqualTo(new Latency(5.5, 100, 198, 200));
        assertThat(Latency.of(5500, new long[] {3000})).isEqualTo(new Latency(5.5, 3, 3, 3));
    }
}
