package org.pnmimo.compare;

import java.time.Duration;

/**
 * How long a cell is warmed up and timed.
 *
 * @param wholePasses whether each iteration covers all vectors, and not just as many batches as it has time for
 * @param quietWindows how many windows of 60 ms the JIT must stay idle before timing starts
 */
record Effort(boolean wholePasses, int iterations, Duration iteration, int quietWindows) {
    /** For latencies, campaigns and sweeps. */
    static final Effort NORMAL = new Effort(true, 5, Duration.ofMillis(80), 2);

    /** For one of a cell's {@link Turns}. Short turns see more nearly the same machine. */
    static final Effort TURN = new Effort(true, 3, Duration.ofMillis(50), 1);

    /** For the hundreds of cells that are only reported. */
    static final Effort BRIEF = new Effort(false, 3, Duration.ofMillis(40), 1);

    static final Effort THOROUGH = new Effort(true, 10, Duration.ofMillis(300), 8);

    double seconds() {
        return iterations * iteration.toMillis() / 1e3;
    }

    /** Slow work gets fewer iterations, within three times the usual time. */
    int iterationsOf(long operationNs) {
        return Math.clamp(3L * iterations * iteration.toNanos() / Math.max(operationNs, 1), 1, iterations);
    }
}
