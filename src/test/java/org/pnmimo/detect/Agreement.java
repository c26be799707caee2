package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.detect.BenchmarkedCalls.Call;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.sim.Workload;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

/** A back end against scalar, bit for bit. */
abstract class Agreement {
    private static final Link DENSE = Capture.link(4, 4, 64, 3, 2);
    private static final List<Link> LINKS = List.of(
            DENSE,
            Capture.link(1, 1, 1024, 1, 1),
            Capture.link(3, 6, 256, 2, 0),
            Capture.link(8, 17, 64, 1, 1),
            Capture.link(3, 2, 16, 0, 3),
            Link.of(3, 3, Constellation.psk(16), PhaseNoise.degrees(3, 3, Oscillators.COMMON)),
            Capture.link(2, 2, 32, 3, 3)
                    .withNoiseCovariance(NoiseCovariance.of(new double[] {1, 0, 0.3, 0.4, 0.3, -0.4, 2, 0})));

    private final Backend backend;
    /** For vector, native code stands in for scalar where it loads: it is held to scalar itself, and needs no JIT. */
    private final Backend reference;

    Agreement(Backend backend) {
        this.backend = backend;
        reference = backend == Backend.VECTOR
                        && Backends.whyUnavailable(Backend.NATIVE).isEmpty()
                ? Backend.NATIVE
                : Backend.SCALAR;
    }

    @SuppressWarnings("JUnitMethodInvoked") // A JVM with other flags runs them without JUnit.
    void runAll() {
        detectorsAgreeAroundTheSizeOfATile();
        detectorsAgreeOnALargeBatch();
        detectorsAgreeWhenTheBudgetRunsOut();
        floatsAgreeOverWholeTilesOfEveryLink();
        benchmarkedCallsAgree();
        likelihoodsAgree();
    }

    @Test
    void detectorsAgreeAroundTheSizeOfATile() {
        for (Link link : LINKS) {
            for (int count : new int[] {1, lanes() - 1, 2 * lanes() + 1}) {
                Observations observations =
                        Capture.rayleigh(link, 28, count, count).observations();
                for (Detector.Builder builder : Variants.inBothPrecisions(link)) {
                    assertAgreement(builder, observations, count > lanes());
                }
            }
        }
    }

    /** It has several slabs, and is long enough for C2 to take up vector code. */
    void detectorsAgreeOnALargeBatch() {
        int count = TestedBackends.QUICK ? 300 : backend == Backend.VECTOR ? 10_000 : 4500;
        Observations observations = Capture.rayleigh(DENSE, 32, count, 1).observations();
        for (Detector.Builder builder : Variants.inBothPrecisions(DENSE)) {
            assertAgreement(builder, observations, false);
        }
    }

    @Test
    void floatsAgreeOverWholeTilesOfEveryLink() {
        for (Link link : LINKS) {
            Observations observations = Capture.rayleigh(link, 28, 70, 4).observations();
            for (Detector.Builder builder : Variants.single(link)) {
                assertAgreement(builder, observations, true);
            }
            for (String name : List.of("siw", "aml", "near-ml")) {
                assertAgreement(Detector.named(name, link).precision(Precision.SINGLE), observations, false);
            }
        }
    }

    @Test
    void benchmarkedCallsAgree() {
        List<Call> calls =
                new ArrayList<>(BenchmarkedCalls.soft(Workload.CODED, Workload.CODED_DENSE, Workload.CODED_WIDE));
        calls.addAll(BenchmarkedCalls.hard(
                Workload.SISO,
                Workload.BACKHAUL,
                Workload.UPLINK,
                Workload.DENSE,
                Workload.TALL,
                Workload.WIDE,
                Workload.MASSIVE));
        for (Call call : calls) {
            // Vector code is slow until it is compiled, so it gets a tile and a little more.
            boolean brief = backend == Backend.VECTOR || TestedBackends.QUICK;
            boolean large = call.workload().link().streams() > 4;
            int count = brief ? (large ? 2 * lanes() + 1 : 33) : large ? 67 : 795;
            Observations batch = call.observations(count, 5);
            Outcome expected = new Outcome(call.decisions(count));
            Outcome found = new Outcome(call.decisions(count));
            call.builder().backend(reference).build().detect(batch, expected.decisions());
            call.builder().backend(backend).build().detect(batch, found.decisions());
            assertThat(found.statuses()).as("%s", call).containsOnly(Status.OK).isEqualTo(expected.statuses());
            if (call.soft()) {
                assertThat(found.llrs()).as("%s", call).isEqualTo(expected.llrs());
            } else {
                assertThat(found.symbols()).as("%s", call).isEqualTo(expected.symbols());
            }
        }
    }

    @Test
    void detectorsAgreeWhenTheBudgetRunsOut() {
        Observations observations = Capture.rayleigh(DENSE, 25, 100, 2).observations();
        for (int budget : new int[] {1, 12, 60}) {
            for (Detector.Builder builder : Variants.all(DENSE)) {
                assertAgreement(builder.maxNodes(budget), observations, true);
            }
        }
    }

    @Test
    void likelihoodsAgree() {
        for (Link link : LINKS) {
            Capture capture = Capture.rayleigh(link, 25, lanes() + 1, 3);
            for (Method method : Method.values()) {
                if (method != Method.EXACT || link.streams() == 1) {
                    Scores expected = score(method, reference, capture);
                    Scores found = score(method, backend, capture);
                    for (int v = 0; v < capture.count; v++) {
                        assertThat(new double[] {found.score(v), found.standardError(v)})
                                .isEqualTo(new double[] {expected.score(v), expected.standardError(v)});
                    }
                }
            }
        }
    }

    private int lanes() {
        return Kernels.of(backend).lanes();
    }

    private void assertAgreement(Detector.Builder builder, Observations observations, boolean soft) {
        Detector detector = builder.soft(soft).backend(backend).build();
        assertThat(detector.backend()).isEqualTo(backend);
        assertThat(lanes()).isGreaterThan(1);
        Outcome found = Outcome.of(detector, observations);
        Outcome expected = Outcome.of(builder.backend(reference), observations);
        assertThat(found.symbols()).isEqualTo(expected.symbols());
        assertThat(found.statuses()).isEqualTo(expected.statuses());
        // Arrays of doubles are equal when their bits are.
        assertThat(found.scores()).isEqualTo(expected.scores());
        if (soft) {
            assertThat(found.llrs()).isEqualTo(expected.llrs());
        }
    }

    private static Scores score(Method method, Backend backend, Capture capture) {
        Scores scores = Scores.allocate(capture.count);
        Likelihood.of(method, capture.link)
                .backend(backend)
                .draws(100)
                .build()
                .score(capture.observations(), capture.sentPoints(), scores);
        return scores;
    }
}
