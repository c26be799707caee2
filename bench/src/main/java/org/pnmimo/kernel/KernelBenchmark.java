package org.pnmimo.kernel;

import java.util.Locale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.pnmimo.model.Backend;

/** The kernels alone, in nanoseconds per problem, on data that stays in the cache. */
@State(Scope.Thread)
public class KernelBenchmark {
    private static final int PROBLEMS = 256;

    @Param({
        "peak",
        "gram",
        "gram16x64",
        "order",
        "qr",
        "lmmse",
        "receiveBlocks",
        "score",
        "subtractGram",
        "whiten8x8",
        "whiten8x8InLanes",
        "sphere",
        "log",
        "expSum",
        "expSumPlain"
    })
    public String kernel = "";

    @Param({"vector", "scalar"})
    public String backend = "";

    private Runnable step = () -> {};
    private int steps;

    /** The additions and multiplications of one problem, or 0 where they depend on the data. */
    public static double flops(String kernel) {
        return KernelJobs.job(kernel, Kernels.of(Backend.SCALAR)).flops();
    }

    @Setup
    public void prepare() {
        Kernels kernels = Kernels.of(Backend.valueOf(backend.toUpperCase(Locale.ROOT)));
        step = KernelJobs.job(kernel, kernels).step();
        steps = PROBLEMS / kernels.lanes();
    }

    @Benchmark
    @OperationsPerInvocation(PROBLEMS)
    public void run() {
        for (int i = 0; i < steps; i++) {
            step.run();
        }
    }
}
