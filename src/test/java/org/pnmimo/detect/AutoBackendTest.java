package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.testing.Allocations;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.ChildJvm;
import org.pnmimo.testing.Outcome;

/** What auto takes in a JVM that has the Vector API and no native access. */
class AutoBackendTest {
    /** A job on this link is long from 15,625 vectors on. */
    private static final Link LINK = Capture.link(16, 64, 16, 0, 0);

    private static final int LONG_JOB = 15_625;
    private static final Link SMALL = Capture.link(1, 1, 4, 0, 0);

    public static void main(String[] args) {
        report("short", Detector.zf(LINK).expectedVectors(LONG_JOB - 1));
        report("unknown", Detector.zf(LINK));
        report("forbidden", Detector.zf(LINK).backgroundWarmUp(false).expectedVectors(Long.MAX_VALUE));
        System.out.println(
                "long " + Detector.zf(LINK).expectedVectors(LONG_JOB).build().backend());
        Detector asked = Detector.zf(SMALL).backgroundWarmUp(false).build();
        asked.warmUp();
        System.out.println("warmed up " + asked.backend() + ", allocating " + bytesOfABatch(asked));
    }

    @Test
    void vectorCodeIsForLongJobsAndGivesTheSameBits() throws Exception {
        List<String> lines = ChildJvm.run(List.of(ChildJvm.VECTOR_MODULE, "-ea"), AutoBackendTest.class);
        assertThat(lines)
                .filteredOn(line -> !line.startsWith("pnmimo: not using the native back end"))
                .containsExactly(
                        "short scalar scalar true",
                        "unknown scalar vector true",
                        "forbidden scalar scalar true",
                        "long vector",
                        "warmed up vector, allocating 0");
    }

    /** Vector code allocates until it is compiled. The first batch may also make room for its kind of buffers. */
    private static long bytesOfABatch(Detector detector) {
        Observations batch = Capture.rayleigh(SMALL, 20, 200, 1).observations();
        Decisions decisions = Decisions.allocate(SMALL, 200);
        return Allocations.least(4, 1, () -> detector.detect(batch, decisions));
    }

    /** Prints the back ends just before and just after the job has become long, and whether they agree. */
    private static void report(String job, Detector.Builder builder) {
        Detector detector = builder.build();
        Observations few = Capture.rayleigh(LINK, 10, 3, 1).observations();
        int filler = LONG_JOB - 1 - few.count();
        detector.detect(
                Observations.of(LINK, Capture.rayleighChannels(LINK, 1, 2), new double[2 * 64 * filler])
                        .snrDb(10),
                Decisions.into(LINK, filler));
        double[] early = Outcome.of(detector, few).scores();
        Backend before = detector.backend();
        double[] late = Outcome.of(detector, few).scores();
        System.out.println(job + " " + before + " " + detector.backend() + " " + Arrays.equals(early, late));
    }
}
