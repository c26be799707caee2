package org.pnmimo.compare;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.TimeValue;
import org.pnmimo.bench.Spread;
import org.pnmimo.sim.Workload;

/**
 * Runs KernelBenchmark, which lives in the kernels' package to reach them. It has the parameters {@code kernel} and
 * {@code backend}, gives nanoseconds per problem, and states each kernel's work in {@code flops(kernel)}.
 */
final class Kernels {
    static final String GFLOPS = "gflops";
    static final String PEAK = "peak";
    static final String WHITEN = "whiten8x8";

    private static final String BENCHMARK = "org.pnmimo.kernel.KernelBenchmark";

    private Kernels() {}

    static Cell cell(String kernel, String backend) {
        return Cell.of(Workload.UPLINK, kernel, backend);
    }

    static boolean exist() {
        return Kernels.class.getResource("/" + BENCHMARK.replace('.', '/') + ".class") != null;
    }

    /** Times every kernel that the cell's back end has: JMH drops one whose set-up throws. */
    static List<Reading> time(Cell backend, Effort effort) throws RunnerException, ReflectiveOperationException {
        Method flops = Class.forName(BENCHMARK).getMethod("flops", String.class);
        Runner runner = new Runner(Timer.inThisJvm(BENCHMARK, effort)
                .param("backend", backend.backend())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .warmupIterations(effort.iterations())
                .warmupTime(TimeValue.nanoseconds(2 * effort.iteration().toNanos()))
                .build());
        List<Reading> readings = new ArrayList<>();
        for (RunResult result : runner.run()) {
            String kernel = result.getParams().getParam("kernel");
            Cell cell = cell(kernel, backend.backend());
            Spread ns = Timer.spread(result, each -> each.getPrimaryResult().getScore());
            readings.add(new Reading(cell, Reading.NS, ns, 0));
            double work = (double) flops.invoke(null, kernel);
            if (work > 0) {
                readings.add(new Reading(cell, GFLOPS, Spread.of(work).over(ns), 0));
            }
        }
        return readings;
    }
}
