package org.pnmimo.detect;

import static org.pnmimo.detect.AllocationTest.BENCHMARKED;
import static org.pnmimo.detect.AllocationTest.ODD;
import static org.pnmimo.detect.AllocationTest.assertSteady;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.testing.ChildJvm;

/** Vector code as C2 compiles it. That takes a minute, so one JVM serves both the bytes and the bits. */
class VectorAllocationTest {
    /** The vector code is compiled as ever, but sooner, and does not run slowly meanwhile. */
    private static final List<String> HASTY_JIT =
            List.of(ChildJvm.VECTOR_MODULE, ChildJvm.NATIVE_ACCESS, "-Xbatch", "-XX:CompileThresholdScaling=0.2");

    @Test
    void onceCompiledItAllocatesNothingAndKeepsItsBits() throws Exception {
        assertSteady(ODD + BENCHMARKED, HASTY_JIT, "VECTOR", "odd", "benchmarked", "agreement");
    }

    /** What the JIT has profiled differs from run to run, so a kernel that depends on it allocates now and then. */
    @Test
    void noKernelNeedsATypeProfileToKeepItsVectorsInRegisters() throws Exception {
        List<String> flags = new ArrayList<>(HASTY_JIT);
        flags.add("-XX:TypeProfileWidth=0");
        assertSteady(ODD, flags, "VECTOR", "odd");
    }
}
