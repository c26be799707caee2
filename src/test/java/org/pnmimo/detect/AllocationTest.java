package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.detect.BenchmarkedCalls.Call;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.sim.Workload;
import org.pnmimo.testing.BundledLapack;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.ChildJvm;
import org.pnmimo.testing.TestedBackends;

/** Counts bytes, not time: each detector must come to a steady state without allocation, however long the JIT takes. */
class AllocationTest {
    /** A kernel that runs once a pass needs 5000 calls to be compiled, and as many again if that code is discarded. */
    private static final int MOST_PASSES = 40_000;

    /** In a row, over batches that differ. */
    private static final int STEADY_PASSES = 120;

    private static final int VECTORS = 70;
    /** The variants on the links of odd sizes, and the benchmarked calls on 4×4 links. */
    static final int ODD = 30;

    static final int BENCHMARKED = 28;

    /** Takes a back end, and the groups of detectors to try on it. "agreement" checks the bits of the code that is compiled by then. */
    public static void main(String[] args) {
        Backend backend = Backend.valueOf(args[0]);
        for (String group : Arrays.copyOfRange(args, 1, args.length)) {
            if (group.equals("odd")) {
                tryOddLinks(backend);
            } else if (group.equals("agreement")) {
                new VectorAgreementTest().detectorsAgreeOnALargeBatch();
            } else {
                List<Call> calls = new ArrayList<>(BenchmarkedCalls.soft(Workload.CODED, Workload.CODED_DENSE));
                calls.addAll(BenchmarkedCalls.hard(Workload.UPLINK, Workload.DENSE));
                calls.forEach(call -> tryCall(call, backend, group.equals("threads") ? 2 : 1));
            }
        }
    }

    @Test
    void nativeAllocatesNothingOnOneThreadOrTwo() throws Exception {
        TestedBackends.assumeNative();
        assertSteady(ODD + 2 * BENCHMARKED, List.of(ChildJvm.NATIVE_ACCESS), "NATIVE", "odd", "benchmarked", "threads");
    }

    @Test
    void scalarAllocatesNothing() throws Exception {
        assertSteady(ODD + BENCHMARKED, List.of(), "SCALAR", "odd", "benchmarked");
    }

    @Test
    void lapackAllocatesNothing() throws Exception {
        assertSteady(22, List.of(ChildJvm.NATIVE_ACCESS, "-Dpnmimo.lapack=" + BundledLapack.path()), "LAPACK", "odd");
    }

    static void assertSteady(int detectors, List<String> flags, String... arguments) throws Exception {
        assertThat(ChildJvm.run(flags, AllocationTest.class, arguments))
                .hasSize(detectors)
                .allMatch(line -> line.endsWith(" is steady"));
    }

    private static void tryOddLinks(Backend backend) {
        for (Link link : List.of(
                Capture.link(3, 6, 64, 3, 2),
                Link.of(3, 3, Constellation.psk(8), PhaseNoise.degrees(4, 4, Oscillators.COMMON)))) {
            Observations[] batches = new Observations[4];
            Arrays.setAll(
                    batches, i -> Capture.rayleigh(link, 17 + 2 * i, VECTORS, i).observations());
            List<Detector.Builder> variants = Variants.on(backend, link);
            for (int i = 0; i < variants.size(); i++) {
                Detector detector =
                        variants.get(i).backend(backend).soft(true).llrClip(4).build();
                report("variant " + i + " on " + link, detector, batches, Decisions.allocate(link, VECTORS));
            }
        }
        // Beyond four streams, the fan's kernels keep their loops.
        Link wide = Capture.link(5, 5, 16, 2, 0);
        Observations[] batches = {Capture.rayleigh(wide, 20, VECTORS, 0).observations()};
        for (Precision precision :
                backend == Backend.LAPACK ? List.of(Precision.DOUBLE) : List.of(Precision.values())) {
            Detector fan = Detector.fan(wide)
                    .precision(precision)
                    .backend(backend)
                    .soft(true)
                    .build();
            report("fan in " + precision + " on " + wide, fan, batches, Decisions.allocate(wide, VECTORS));
        }
    }

    private static void tryCall(Call call, Backend backend, int threads) {
        Observations[] batches = new Observations[4];
        Arrays.setAll(batches, i -> call.observations(threads * VECTORS, i));
        Detector detector = call.builder().backend(backend).threads(threads).build();
        report(call.toString(), detector, batches, call.decisions(threads * VECTORS));
    }

    private static void report(String name, Detector detector, Observations[] batches, Decisions decisions) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int clean = 0;
        for (int pass = 0; pass < MOST_PASSES && clean < STEADY_PASSES; pass++) {
            long before = threads.getTotalThreadAllocatedBytes();
            detector.detect(batches[pass % batches.length], decisions);
            clean = threads.getTotalThreadAllocatedBytes() == before ? clean + 1 : 0;
        }
        System.out.println(name + (clean == STEADY_PASSES ? " is steady" : " allocates"));
    }
}
