package org.pnmimo.detect.run;

import com.sun.management.ThreadMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;

/** Detects made-up batches until the JIT has done with them. Vector code allocates until then, which shows when that is. */
public final class WarmUp {
    private static final long WINDOW_NANOS = 150_000_000L;
    private static final long LONGEST_ON_VECTOR_NANOS = 30_000_000_000L;
    /** The compiler of a busy host is never idle. */
    private static final long LONGEST_WAIT_FOR_COMPILER_NANOS = 2_000_000_000L;

    private static final int MANY_STREAMS = 16;
    private static final long SHORT_SEARCH = 2000;

    private WarmUp() {}

    public static void run(DetectorSpec spec, Crew detectors) {
        Backend backend = detectors.backend();
        Link link = spec.link();
        // On these links a made-up vector could take the whole budget. A short search runs the same code.
        boolean hard = spec.algorithm().searches() && link.streams() > Math.min(link.receiveAntennas(), MANY_STREAMS);
        Crew crew = hard ? new Crew(spec.withMaxNodes(SHORT_SEARCH), backend, 1) : detectors;
        List<MadeUpBatch> batches = IntStream.range(0, MadeUpBatch.KINDS)
                .mapToObj(kind -> new MadeUpBatch(spec, kind))
                .toList();
        if (backend == Backend.NATIVE) {
            // The arithmetic is compiled already.
            repeat(batches, crew);
            return;
        }
        LongSupplier allocatedBytes = allocationClock();
        long start = System.nanoTime();
        long elapsed;
        boolean busy;
        do {
            long compiled = compilerMillis();
            long allocated = allocatedBytes.getAsLong();
            repeat(batches, crew);
            boolean allocates = backend == Backend.VECTOR && allocatedBytes.getAsLong() != allocated;
            elapsed = System.nanoTime() - start;
            busy = allocates || (compilerMillis() != compiled && elapsed < LONGEST_WAIT_FOR_COMPILER_NANOS);
        } while (busy && elapsed < LONGEST_ON_VECTOR_NANOS);
    }

    private static void repeat(List<MadeUpBatch> batches, Crew crew) {
        long start = System.nanoTime();
        do {
            for (int i = 0; i < batches.size(); i++) {
                batches.get(i).detectWith(crew);
            }
        } while (System.nanoTime() - start < WINDOW_NANOS);
    }

    /** Reading it allocates nothing. */
    private static LongSupplier allocationClock() {
        try {
            return ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                            && threads.isThreadAllocatedMemorySupported()
                    ? threads::getCurrentThreadAllocatedBytes
                    : () -> 0;
        } catch (LinkageError noManagementModule) {
            return () -> 0;
        }
    }

    /** Where the JVM does not tell, the compiler counts as busy. */
    private static long compilerMillis() {
        try {
            CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
            return compiler == null ? 0 : compiler.getTotalCompilationTime();
        } catch (LinkageError | UnsupportedOperationException notMeasured) {
            return System.nanoTime();
        }
    }
}
