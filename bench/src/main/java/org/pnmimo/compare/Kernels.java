package org.pnmimo.compare;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.TimeValue;
import org.pnmimo.bench.Spread;
import org.pnmimo.kernel.KernelBenchmark;
import org.pnmimo.sim.Workload;

/** Runs {@link KernelBenchmark}, and turns its times into FLOP rates. */
final class Kernels {
    static final String GFLOPS = "gflops";
    static final String PEAK = "peak";
    static final String WHITEN = "whiten8x8";

    private Kernels() {}

    static Cell cell(String kernel, String backend) {
        return Cell.of(Workload.UPLINK, kernel, backend);
    }

    static List<String> names() {
        try {
            return List.of(KernelBenchmark.class
                    .getField("kernel")
                    .getAnnotation(Param.class)
                    .value());
        } catch (NoSuchFieldException renamed) {
            throw new LinkageError("KernelBenchmark has no parameter named kernel", renamed);
        }
    }

    static List<Reading> time(Cell cell, Effort effort) throws RunnerException {
        KernelBenchmark rehearsal = new KernelBenchmark();
        rehearsal.kernel = cell.detector();
        rehearsal.backend = cell.backend();
        rehearsal.prepare();
        Timer.settle(cell, rehearsal::run, effort.quietWindows(), Timer.COLD_LIMIT);

        RunResult result = new Runner(Timer.inThisJvm(KernelBenchmark.class.getName(), effort)
                        .param("kernel", cell.detector())
                        .param("backend", cell.backend())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .warmupIterations(2)
                        .warmupTime(TimeValue.nanoseconds(effort.iteration().toNanos()))
                        .build())
                .runSingle();
        Spread ns = Timer.spread(result, each -> each.getPrimaryResult().getScore());
        Reading time = new Reading(cell, Reading.NS, ns, 0);
        double flops = KernelBenchmark.flops(cell.detector());
        return flops > 0
                ? List.of(time, new Reading(cell, GFLOPS, Spread.of(flops).over(ns), 0))
                : List.of(time);
    }
}
