package org.pnmimo.compare;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.pnmimo.bench.Jit;
import org.pnmimo.bench.Load;

/** Any {@link Cell} under JMH, with the bytes that it allocates. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class DetectorBenchmark {
    @Param("uplink/siw/vector/1024/1")
    public String cell;

    private Load load;

    /** Counts around the detector alone: JMH's own profiler includes the harness, which would hide a true zero. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Heap {
        public long bytes;
        public long vectors;
    }

    @Setup
    public void prepare() throws IOException {
        load = Loads.of(Cell.parse(cell));
    }

    /** All of the cell's vectors. */
    @Benchmark
    public void pass(Heap heap) {
        detect(load.batchCount(), heap);
    }

    /** The next batch, for a cell whose pass would take too long. */
    @Benchmark
    public void batch(Heap heap) {
        detect(1, heap);
    }

    private void detect(int batches, Heap heap) {
        long before = Jit.allocatedBytes();
        for (int i = 0; i < batches; i++) {
            load.detectNextBatch();
        }
        heap.bytes += Jit.allocatedBytes() - before;
        heap.vectors += (long) batches * load.batchSize();
    }
}
