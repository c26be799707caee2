package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.testing.BundledLapack;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.ChildJvm;

/** Counts bytes, not time: each detector must come to allocate nothing, however long the JIT takes to get there. */
class AllocationTest {
    /** A kernel that runs once a pass needs 5000 calls to be compiled, and as many again if that code is discarded. */
    private static final int MOST_PASSES = 40_000;

    public static void main(String[] args) {
        List<Link> links = List.of(
                Capture.link(3, 6, 64, 3, 2),
                Link.of(3, 3, Constellation.psk(8), PhaseNoise.degrees(4, 4, Oscillators.COMMON)));
        List<Backend> backends = args.length > 0
                ? List.of(Backend.VECTOR)
                : BundledLapack.backends().reversed();
        for (Backend backend : backends) {
            for (Link link : links) {
                Observations observations = Capture.rayleigh(link, 20, 200, 1).observations();
                for (Detector.Builder builder : Variants.all(link)) {
                    System.out.println(settledBytes(
                            builder.backend(backend).soft(true).llrClip(4).build(), observations));
                }
            }
        }
    }

    @Test
    void noDetectorAllocatesOnceItIsCompiled() throws Exception {
        List<String> flags = List.of(ChildJvm.VECTOR_MODULE, "--enable-native-access=ALL-UNNAMED");
        assertThat(ChildJvm.run(flags, AllocationTest.class)).hasSize(60).containsOnly("0");
    }

    /** What the JIT has profiled differs from run to run, so a kernel that depends on it allocates now and then. */
    @Test
    void noKernelNeedsATypeProfileToKeepItsVectorsInRegisters() throws Exception {
        List<String> flags = List.of(ChildJvm.VECTOR_MODULE, "-XX:TypeProfileWidth=0");
        assertThat(ChildJvm.run(flags, AllocationTest.class, "vector"))
                .hasSize(20)
                .containsOnly("0");
    }

    private static long settledBytes(Detector detector, Observations observations) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Decisions decisions = Decisions.allocate(observations.link(), observations.count());
        long bytes = -1;
        for (int pass = 0; pass < MOST_PASSES && bytes != 0; pass++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            detector.detect(observations, decisions);
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
        }
        return bytes;
    }
}
