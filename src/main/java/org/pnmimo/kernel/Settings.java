package org.pnmimo.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.backend.Imaged;

/** Numbers that are the same in all lanes, and that a {@link SlabWork} and its caller both see. */
public final class Settings implements Imaged {
    private final double[] values;
    private final @Nullable MemorySegment memory;

    Settings(int count, @Nullable MemorySegment memory) {
        values = new double[count];
        this.memory = memory;
    }

    @Supplied
    public double get(int index) {
        return memory == null ? values[index] : memory.getAtIndex(JAVA_DOUBLE, index);
    }

    /** For a number that only one side sets. */
    @Supplied
    public void set(int index, double value) {
        // Before the JIT has seen it, a write to native memory takes as long as several vectors.
        if (memory != null && values[index] != value) {
            memory.setAtIndex(JAVA_DOUBLE, index, value);
        }
        values[index] = value;
    }

    @Override
    public long image() {
        return memory == null ? 0 : memory.address();
    }
}
