package org.pnmimo.bench;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Times one receiver. Its first load runs on the caller's thread, and any others beside it. */
final class Stopwatch {
    private static final int MOST_TIMED_CALLS = 1 << 20;

    private final Load first;
    private final List<Load> others;
    private final Executor pool;
    private final long firstCallNanos;
    private int passes = 1;

    /** Makes the first call. */
    Stopwatch(List<Load> loads, Executor pool) {
        first = loads.getFirst();
        others = loads.subList(1, loads.size());
        this.pool = pool;
        firstCallNanos = callNanos(first, 0);
    }

    /** Warms up, fits a turn to about the given time, and returns its length once turns have stopped getting faster. */
    double settle(long turnNanos) {
        first.warmUp();
        others.stream().filter(load -> load.backend() != first.backend()).forEach(Load::warmUp);
        double passNanos = passNanos();
        for (double earlier = Double.POSITIVE_INFINITY; passNanos < 0.97 * earlier; ) {
            passes = Math.clamp((long) (turnNanos / passNanos), 1, Integer.MAX_VALUE);
            earlier = passNanos;
            passNanos = passNanos();
        }
        return passes * passNanos;
    }

    /** Takes a turn. */
    double nsPerVector() {
        return passNanos() / first.vectors() / (1 + others.size());
    }

    /** Times each call of the first load, for about the given time and at least a pass. */
    Latency latency(long timeNanos) {
        long[] nanos = new long[Math.max(MOST_TIMED_CALLS, first.calls())];
        int[] timed = {0};
        long start = System.nanoTime();
        onAll(load -> {
            int calls = 0;
            for (; calls < load.calls() || (calls < nanos.length && System.nanoTime() - start < timeNanos); calls++) {
                long took = callNanos(load, calls % load.calls());
                if (load.equals(first)) {
                    nanos[timed[0]++] = took;
                }
            }
        });
        return Latency.of(firstCallNanos, Arrays.copyOf(nanos, timed[0]));
    }

    double ver() {
        return first.ver();
    }

    boolean allocatesNothing() {
        // This starts a detector's own threads again, if they have ended while others were timed.
        first.call(0);
        return first.passAllocatesNothing();
    }

    private double passNanos() {
        long start = System.nanoTime();
        onAll(load -> {
            for (int i = 0; i < passes; i++) {
                load.pass();
            }
        });
        return (double) (System.nanoTime() - start) / passes;
    }

    private void onAll(Consumer<Load> work) {
        CompletableFuture<?>[] beside = others.stream()
                .map(load -> CompletableFuture.runAsync(() -> work.accept(load), pool))
                .toArray(CompletableFuture<?>[]::new);
        work.accept(first);
        CompletableFuture.allOf(beside).join();
    }

    private static long callNanos(Load load, int index) {
        long start = System.nanoTime();
        load.call(index);
        return System.nanoTime() - start;
    }
}
