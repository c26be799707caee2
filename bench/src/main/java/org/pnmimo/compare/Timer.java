package org.pnmimo.compare;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.pnmimo.bench.Jit;
import org.pnmimo.bench.Load;
import org.pnmimo.bench.Spread;

/** Times cells under JMH within this JVM, since a fork for each would spend most of the run warming up. */
final class Timer {
    static final String WARM_UP_MS = "warm-up-ms";

    static final Duration COLD_LIMIT = Duration.ofSeconds(10);

    private final Set<String> warmed = new HashSet<>();

    /** JMH's options for measuring in this JVM. */
    static ChainedOptionsBuilder inThisJvm(String benchmark, Effort effort) {
        return new OptionsBuilder()
                .include(benchmark)
                .forks(0)
                .shouldFailOnError(true)
                .measurementIterations(effort.iterations())
                .measurementTime(TimeValue.nanoseconds(effort.iteration().toNanos()))
                .verbosity(VerboseMode.SILENT);
    }

    static Spread spread(RunResult result, ToDoubleFunction<IterationResult> quantity) {
        return Spread.of(iterations(result).stream().mapToDouble(quantity).toArray());
    }

    /** How long the library's own warm-up takes, which must come first in its JVM, and the speed right after it. */
    static List<Reading> warmUpTime(Cell cell) throws IOException {
        Load load = Loads.of(cell);
        double ms = load.detector().warmUp().toNanos() / 1e6;
        long start = System.nanoTime();
        load.pass();
        double ns = (double) (System.nanoTime() - start) / cell.vectors();
        return List.of(
                new Reading(cell, WARM_UP_MS, Spread.of(ms), 0),
                new Reading(cell, Reading.NS, Spread.of(ns), cell.vectors()));
    }

    Load warm(Cell cell, Effort effort) throws IOException {
        Load load = Loads.of(cell);
        boolean cold = warmed.add(cell.detector() + "/" + cell.backend());
        if (cold && effort.wholePasses()) {
            load.detector().warmUp();
        }
        int windows = effort.quietWindows() + (cold ? 2 : 0);
        settle(
                cell,
                load::detectNextBatch,
                windows,
                cold || effort.wholePasses() ? COLD_LIMIT : Duration.ofSeconds(2L * windows));
        return load;
    }

    static void settle(Cell cell, Runnable work, int windows, Duration limit) {
        if (!Jit.settle(work, windows, limit)) {
            System.err.println("bench:   " + cell + " had not settled: the JIT was busy, or it allocates");
        }
    }

    List<Reading> time(Cell cell, Effort effort) throws IOException, RunnerException {
        Load load = warm(cell, effort);
        int batches = effort.wholePasses() ? load.batchCount() : 1;
        long start = System.nanoTime();
        int[] symbols = load.decide(batches);
        long operationNs = System.nanoTime() - start;

        String method = effort.wholePasses() ? ".pass" : ".batch";
        RunResult result = new Runner(inThisJvm(DetectorBenchmark.class.getName() + method, effort)
                        .param("cell", cell.toString())
                        .warmupIterations(0)
                        .measurementIterations(effort.iterationsOf(operationNs))
                        .build())
                .runSingle();
        double detected = iterations(result).stream()
                .mapToDouble(each -> counter(each, "vectors"))
                .sum();
        int vectors = (int) Math.min(cell.vectors(), detected);
        Spread ns = spread(result, each -> each.getPrimaryResult().getScore() / batches / cell.batch());
        Spread bytes = spread(result, each -> counter(each, "bytes") / counter(each, "vectors"));

        List<Reading> readings = new ArrayList<>();
        readings.add(new Reading(cell, Reading.NS, ns, vectors));
        readings.add(new Reading(cell, Reading.BYTES, bytes, vectors));
        if (cell.isReproducible()) {
            new Referee(Folders.scratch()).judge(cell, symbols).ifPresent(readings::add);
        }
        return readings;
    }

    private static Collection<IterationResult> iterations(RunResult result) {
        return result.getAggregatedResult().getIterationResults();
    }

    private static double counter(IterationResult iteration, String name) {
        return Objects.requireNonNull(iteration.getSecondaryResults().get(name)).getScore();
    }
}
