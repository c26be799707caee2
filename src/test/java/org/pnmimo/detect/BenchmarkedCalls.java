package org.pnmimo.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pnmimo.bench.Buffers;
import org.pnmimo.bench.Buffers.Wanted;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.sim.Workload;
import org.pnmimo.testing.Capture;

/** Calls as the benchmarks make them. Their sizes and buffers have code of their own, which other calls never reach. */
final class BenchmarkedCalls {
    record Call(String detector, Workload workload, Buffers buffers, boolean noiseCovariances) {
        boolean soft() {
            return buffers.wanted() != Wanted.SYMBOLS;
        }

        Detector.Builder builder() {
            return Detector.named(detector, workload.link())
                    .precision(buffers.precision())
                    .soft(soft());
        }

        Observations observations(int count, long seed) {
            Link link = workload.link();
            Capture capture = Capture.rayleigh(link, workload.snrDb(), count, seed);
            Observations batch = buffers.observations(link, capture.channels, capture.received)
                    .snrDb(workload.snrDb());
            if (!noiseCovariances) {
                return batch;
            }
            // Each antenna of each vector has a noise level of its own.
            int nr = link.receiveAntennas();
            double[] s = new double[2 * nr * nr * count];
            Arrays.setAll(s, i -> i % (2 * nr * nr) % (2 * nr + 2) == 0 ? 1 + i % 7 / 7.0 : 0);
            return batch.noiseCovariances(s);
        }

        Decisions decisions(int count) {
            return buffers.decisions(workload.link(), count);
        }
    }

    private BenchmarkedCalls() {}

    /** LLRs without scores, from planar and from interleaved buffers. */
    static List<Call> soft(Workload... workloads) {
        List<Call> calls = new ArrayList<>();
        for (Workload workload : workloads) {
            for (String detector : List.of("lmmse-unbiased", "fan")) {
                Buffers planar = new Buffers(Precision.SINGLE, true, Wanted.BYTE_LLRS);
                calls.add(new Call(detector, workload, planar, false));
                calls.add(new Call(detector, workload, planar, true));
                calls.add(new Call(detector, workload, new Buffers(Precision.SINGLE, false, Wanted.LLRS), false));
                calls.add(new Call(detector, workload, new Buffers(Precision.DOUBLE, false, Wanted.LLRS), false));
            }
        }
        return calls;
    }

    /** The symbols alone. */
    static List<Call> hard(Workload... workloads) {
        List<Call> calls = new ArrayList<>();
        for (Workload workload : workloads) {
            for (String detector : List.of("naive-ml", "siw", "near-ml")) {
                for (Precision precision : Precision.values()) {
                    calls.add(new Call(detector, workload, new Buffers(precision, false, Wanted.SYMBOLS), false));
                }
            }
        }
        return calls;
    }
}
