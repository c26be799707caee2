package org.pnmimo.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.pnmimo.kernel.KernelJobs.Job;

/** The core's peak: fused multiply-adds at full width, in enough independent registers to hide their latency. */
final class PeakRate {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int CHAINS = 12;
    private static final int ROUNDS = 64;

    private PeakRate() {}

    /** The same rate under every back end, since the peak belongs to the core. */
    static Job job(int lanes) {
        double[] sums = new double[CHAINS * SPECIES.length()];
        return new Job(2.0 * CHAINS * ROUNDS * SPECIES.length(), () -> run(sums, ROUNDS * lanes));
    }

    private static void run(double[] sums, int rounds) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, 1e-9);
        DoubleVector s0 = DoubleVector.fromArray(SPECIES, sums, 0 * SPECIES.length());
        DoubleVector s1 = DoubleVector.fromArray(SPECIES, sums, 1 * SPECIES.length());
        DoubleVector s2 = DoubleVector.fromArray(SPECIES, sums, 2 * SPECIES.length());
        DoubleVector s3 = DoubleVector.fromArray(SPECIES, sums, 3 * SPECIES.length());
        DoubleVector s4 = DoubleVector.fromArray(SPECIES, sums, 4 * SPECIES.length());
        DoubleVector s5 = DoubleVector.fromArray(SPECIES, sums, 5 * SPECIES.length());
        DoubleVector s6 = DoubleVector.fromArray(SPECIES, sums, 6 * SPECIES.length());
        DoubleVector s7 = DoubleVector.fromArray(SPECIES, sums, 7 * SPECIES.length());
        DoubleVector s8 = DoubleVector.fromArray(SPECIES, sums, 8 * SPECIES.length());
        DoubleVector s9 = DoubleVector.fromArray(SPECIES, sums, 9 * SPECIES.length());
        DoubleVector s10 = DoubleVector.fromArray(SPECIES, sums, 10 * SPECIES.length());
        DoubleVector s11 = DoubleVector.fromArray(SPECIES, sums, 11 * SPECIES.length());
        for (int round = 0; round < rounds; round++) {
            s0 = factor.fma(factor, s0);
            s1 = factor.fma(factor, s1);
            s2 = factor.fma(factor, s2);
            s3 = factor.fma(factor, s3);
            s4 = factor.fma(factor, s4);
            s5 = factor.fma(factor, s5);
            s6 = factor.fma(factor, s6);
            s7 = factor.fma(factor, s7);
            s8 = factor.fma(factor, s8);
            s9 = factor.fma(factor, s9);
            s10 = factor.fma(factor, s10);
            s11 = factor.fma(factor, s11);
        }
        s0.intoArray(sums, 0 * SPECIES.length());
        s1.intoArray(sums, 1 * SPECIES.length());
        s2.intoArray(sums, 2 * SPECIES.length());
        s3.intoArray(sums, 3 * SPECIES.length());
        s4.intoArray(sums, 4 * SPECIES.length());
        s5.intoArray(sums, 5 * SPECIES.length());
        s6.intoArray(sums, 6 * SPECIES.length());
        s7.intoArray(sums, 7 * SPECIES.length());
        s8.intoArray(sums, 8 * SPECIES.length());
        s9.intoArray(sums, 9 * SPECIES.length());
        s10.intoArray(sums, 10 * SPECIES.length());
        s11.intoArray(sums, 11 * SPECIES.length());
    }
}
