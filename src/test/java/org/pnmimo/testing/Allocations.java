package org.pnmimo.testing;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/**
 * Counts the bytes that this thread allocates. One count alone proves nothing: a thread that asks the JIT for a method
 * first makes the strings of its class, and when that happens depends on the machine's load.
 */
public final class Allocations {
    private Allocations() {}

    /** The bytes of the thriftiest of some rounds, each of so many calls. It stops at a round that allocates nothing. */
    public static long least(int rounds, int calls, Runnable call) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < rounds && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < calls; i++) {
                call.run();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        return least;
    }
}
