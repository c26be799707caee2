package org.pnmimo.bench;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Observations;

/** One thread's detector, which goes round and round a list of equal batches. */
public final class Load {
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private static final @Nullable CompilationMXBean JIT = ManagementFactory.getCompilationMXBean();

    /** Several ticks of the process's CPU clock. */
    private static final long WINDOW_NS = 60_000_000;

    private final Detector detector;
    private final Observations[] batches;
    private final Decisions decisions;
    private int next;

    public Load(Detector detector, Observations[] batches) {
        this.detector = detector;
        this.batches = batches;
        decisions = Decisions.allocate(batches[0].link(), batchSize());
    }

    /** The bytes that this thread has taken from the heap so far. */
    public static long allocatedBytes() {
        return THREADS.getCurrentThreadAllocatedBytes();
    }

    public Detector detector() {
        return detector;
    }

    public Observations[] batches() {
        return batches;
    }

    public int batchSize() {
        return batches[0].count();
    }

    public int batchCount() {
        return batches.length;
    }

    public void detectNextBatch() {
        detector.detect(batches[next], decisions);
        next = next + 1 == batches.length ? 0 : next + 1;
    }

    /** Detects every vector once. */
    public void pass() {
        for (int i = 0; i < batches.length; i++) {
            detectNextBatch();
        }
    }

    /** The symbols decided for the first batches, of shape (N, nt). */
    public int[] decide(int batchCount) {
        int streams = decisions.link().streams();
        int[] symbols = new int[batchCount * batchSize() * streams];
        next = 0;
        for (int at = 0; at < symbols.length; ) {
            detectNextBatch();
            for (int vector = 0; vector < decisions.count(); vector++) {
                for (int stream = 0; stream < streams; stream++) {
                    symbols[at++] = decisions.symbol(vector, stream);
                }
            }
        }
        return symbols;
    }

    /** Detects until the JIT has been idle for some windows of 60 ms in a row; false if the limit came first. */
    public boolean settle(int windows, Duration limit) {
        long start = System.nanoTime();
        for (int quiet = 0; quiet < windows; quiet = runsQuietly() ? quiet + 1 : 0) {
            if (System.nanoTime() - start > limit.toNanos()) {
                return false;
            }
        }
        return true;
    }

    /** A compilation under way shows only as CPU time of other threads, and vector code before C2 as allocation. */
    private boolean runsQuietly() {
        long compiledMs = compiledMs();
        long othersNs = otherThreadsNs();
        long bytes = allocatedBytes();
        long start = System.nanoTime();
        do {
            detectNextBatch();
        } while (System.nanoTime() - start < WINDOW_NS);
        return allocatedBytes() == bytes
                && compiledMs() - compiledMs <= 2
                && otherThreadsNs() - othersNs < (System.nanoTime() - start) / 3;
    }

    private static long compiledMs() {
        return JIT == null ? 0 : JIT.getTotalCompilationTime();
    }

    private static long otherThreadsNs() {
        return SYSTEM.getProcessCpuTime() - THREADS.getCurrentThreadCpuTime();
    }
}
