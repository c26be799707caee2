package org.pnmimo.detect;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/**
 * Feeds a detector Rayleigh-faded traffic until the JIT falls quiet. The traffic varies, because a branch that is first
 * taken later would send compiled code back to the interpreter in the middle of a real batch.
 */
final class WarmUp {
    private static final int VECTORS = 120;
    private static final int[] BATCHES = {VECTORS, 1, 13, 1, VECTORS, 2, 1};

    /** Makes a tall channel need sorting, which Rayleigh fading alone seldom does. */
    private static final double WEAK_GAIN = 0.3;

    /** Enough for HotSpot to count each kernel as hot. */
    private static final int LEAST_VECTORS = 60_000;

    private static final long QUIET_NANOS = 400_000_000L;
    private static final long ENOUGH_NANOS = 4_000_000_000L;
    private static final long LONGEST_NANOS = 20_000_000_000L;

    private final Link link;
    private final double[][] phaseRoot;
    private final SplittableRandom random = new SplittableRandom(1);

    private WarmUp(Link link) {
        this.link = link;
        phaseRoot = link.phaseRootRad();
    }

    static Duration run(Detector detector, Link link) {
        long start = System.nanoTime();
        WarmUp source = new WarmUp(link);
        Observations[] traffic = {
            source.draw(1, 0, 1), source.draw(1, -4, 1), source.draw(1, 8, WEAK_GAIN), source.draw(10, 0, 1)
        };
        Decisions decisions = Decisions.allocate(link, VECTORS);
        LongSupplier jit = jitActivity();
        long activity = -1;
        long quietSince = start;
        long vectors = 0;
        for (int round = 0; ; round++) {
            Observations batch = traffic[round % traffic.length].count(BATCHES[round % BATCHES.length]);
            detector.detect(batch, decisions);
            vectors += batch.count();
            long now = System.nanoTime();
            if (jit.getAsLong() != activity) {
                activity = jit.getAsLong();
                quietSince = now;
            }
            boolean hot = vectors >= LEAST_VECTORS || now - start > ENOUGH_NANOS;
            if ((hot && now - quietSince > QUIET_NANOS) || now - start > LONGEST_NANOS) {
                return Duration.ofNanos(now - start);
            }
        }
    }

    /** Stands still once nothing is compiled or boxed. A long compilation adds to its clock only when it ends. */
    private static LongSupplier jitActivity() {
        try {
            CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
            LongSupplier millis = compiler != null && compiler.isCompilationTimeMonitoringSupported()
                    ? compiler::getTotalCompilationTime
                    : () -> 0;
            return ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                            && threads.isThreadAllocatedMemorySupported()
                    ? () -> millis.getAsLong() + threads.getCurrentThreadAllocatedBytes()
                    : millis;
        } catch (LinkageError noManagementModule) {
            return () -> 0;
        }
    }

    /** At an SNR where some searches are hard, and most are not. */
    private Observations draw(int run, double offsetDb, double lastStreamGain) {
        int nt = link.streams();
        int nr = link.receiveAntennas();
        double snrDb = 10 * Math.log10((double) link.constellation().size() / Math.max(nr - nt + 1, 1)) + 15 + offsetDb;
        double[] channels = gaussians(2 * nr * nt * VECTORS / run, Math.sqrt(0.5));
        Arrays.setAll(channels, i -> i / 2 % nt == nt - 1 ? lastStreamGain * channels[i] : channels[i]);
        double[] received = gaussians(2 * nr * VECTORS, Math.sqrt(0.5 * Math.pow(10, -snrDb / 10)));
        Constellation constellation = link.constellation();
        double[] phases = new double[nt + nr];
        for (int vector = 0; vector < VECTORS; vector++) {
            double[] u = gaussians(phaseRoot[0].length, 1);
            Arrays.setAll(phases, i -> dot(phaseRoot[i], u));
            for (int k = 0; k < nt; k++) {
                int symbol = random.nextInt(constellation.size());
                double size = Math.hypot(constellation.real(symbol), constellation.imaginary(symbol));
                double angle = Math.atan2(constellation.imaginary(symbol), constellation.real(symbol)) + phases[k];
                for (int i = 0; i < nr; i++) {
                    int entry = 2 * ((vector / run * nr + i) * nt + k);
                    double re = size * Math.cos(angle + phases[nt + i]);
                    double im = size * Math.sin(angle + phases[nt + i]);
                    received[2 * (vector * nr + i)] += channels[entry] * re - channels[entry + 1] * im;
                    received[2 * (vector * nr + i) + 1] += channels[entry] * im + channels[entry + 1] * re;
                }
            }
        }
        // Each kind of buffer has its own code for loading.
        Observations observations = run > 1
                ? Observations.of(link, offHeap(channels), offHeap(received), ValueLayout.JAVA_DOUBLE)
                : offsetDb < 0
                        ? Observations.of(link, singles(channels), singles(received))
                        : Observations.of(link, channels, received);
        return observations.snrDb(snrDb);
    }

    private static MemorySegment offHeap(double[] values) {
        return Arena.ofAuto().allocateFrom(ValueLayout.JAVA_DOUBLE, values);
    }

    private static float[] singles(double[] values) {
        float[] singles = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            singles[i] = (float) values[i];
        }
        return singles;
    }

    private double[] gaussians(int count, double deviation) {
        double[] values = new double[count];
        Arrays.setAll(values, _ -> deviation * random.nextGaussian());
        return values;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
