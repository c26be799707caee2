package org.pnmimo.bench;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Tells when the JIT has done with some code. */
public final class Jit {
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private static final @Nullable CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();

    /** Several ticks of the process's CPU clock. */
    private static final long WINDOW_NS = 60_000_000;

    private Jit() {}

    /** The bytes that this thread has taken from the heap so far. */
    public static long allocatedBytes() {
        return THREADS.getCurrentThreadAllocatedBytes();
    }

    /** Repeats some work until the JIT has been idle for some windows of 60 ms in a row; false if the limit came first. */
    public static boolean settle(Runnable work, int windows, Duration limit) {
        long start = System.nanoTime();
        for (int quiet = 0; quiet < windows; quiet = runsQuietly(work) ? quiet + 1 : 0) {
            if (System.nanoTime() - start > limit.toNanos()) {
                return false;
            }
        }
        return true;
    }

    /** A compilation under way shows only as CPU time of other threads, and vector code before C2 as allocation. */
    private static boolean runsQuietly(Runnable work) {
        long compiledMs = compiledMs();
        long othersNs = otherThreadsNs();
        long bytes = allocatedBytes();
        long start = System.nanoTime();
        do {
            work.run();
        } while (System.nanoTime() - start < WINDOW_NS);
        return allocatedBytes() == bytes
                && compiledMs() - compiledMs <= 2
                && otherThreadsNs() - othersNs < (System.nanoTime() - start) / 3;
    }

    private static long compiledMs() {
        return COMPILER == null ? 0 : COMPILER.getTotalCompilationTime();
    }

    private static long otherThreadsNs() {
        return SYSTEM.getProcessCpuTime() - THREADS.getCurrentThreadCpuTime();
    }
}
