package org.pnmimo.kernel.slot;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Scratch;

/**
 * What is known of an OFDM symbol in each lane. A grid holds its subcarriers in turn, each with a number for every stream or
 * antenna. A Hermitian matrix has the real parts of its lower triangle in place, and their imaginary parts mirrored.
 */
public final class SymbolTile {
    /** The most functions of time of which H is a sum. */
    public static final int MOST_BASES = 3;

    // In totals: the trace of the weights, then the weighted misses at places where all streams are known, and their
    // count.
    public static final int TRACE = 0;
    public static final int MISFIT = 1;
    public static final int MEASURED = 2;
    /** The unknown symbols' weighted distances from their nearest points, and their count. */
    public static final int DISTANCES = 3;

    public static final int DECIDED = 4;
    /** The same distances, squared, in spacings. */
    public static final int PLAIN_DISTANCES = 5;

    // In noise, for each antenna: all but the leaks, the part of the leaks that is white, and all that there is.
    public static final int FLOOR = 0;
    public static final int WHITE_LEAK = 1;
    public static final int LEVEL = 2;

    public final SlotShape shape;

    /** y without the receiver's phases. */
    public final Matrix heard;
    /** 1 at a place whose numbers can be used, and else 0. */
    public final Matrix live;
    /** What the constellation says of x, as a Gaussian. The variance is 0 exactly where x is known. */
    public final Matrix beliefs;

    public final Matrix doubts;
    /** The mean of x, given its belief and y. */
    public final Matrix means;
    /** The means, turned by the transmitters' phases. */
    public final Matrix sent;
    /** The weighted miss of each place, with which it pulls on the phases: at the antennas, and through Hᴴ. */
    public final Matrix pulls;

    public final Matrix streamPulls;

    /** For each stream: the mean of its e^jθ, and the variance of what is not known of its leak. */
    public final Matrix common;

    public final Matrix leaks;
    /** For each stream, how far a place's pull has moved the fitted leak at that very place. */
    public final Matrix leverage;

    public final Matrix noise;
    /** The value of each function of time. The first is 1. */
    public final Matrix bases;
    /** For each stream: its mean |H|², and the sums over the subcarriers of its weight, of that squared, and of its mean's energy. */
    public final Matrix gains;

    public final Matrix curvatures;
    public final Matrix squaredCurvatures;
    public final Matrix energies;
    public final Matrix totals;

    // Room for one place.
    @Scratch
    public final Matrix h;

    @Scratch
    public final Matrix x;

    @Scratch
    public final Matrix miss;

    @Scratch
    public final Matrix gram;

    @Scratch
    public final Matrix root;

    @Scratch
    public final Matrix inverse;

    @Scratch
    public final Matrix precisions;

    @Scratch
    public final Matrix matched;

    @Scratch
    public final Matrix half;

    @Scratch
    public final Matrix solved;

    /** For each stream, what {@link Beliefs} hands from one stage to the next. */
    @Scratch
    public final Matrix facts;

    public SymbolTile(Kernels kernels, SlotShape shape, int subcarriers) {
        this.shape = shape;
        int nt = shape.streams;
        int nr = shape.antennas;
        heard = kernels.row(2 * nr * subcarriers);
        live = kernels.row(subcarriers);
        beliefs = kernels.row(2 * nt * subcarriers);
        doubts = kernels.row(nt * subcarriers);
        means = kernels.row(2 * nt * subcarriers);
        sent = kernels.row(2 * nt * subcarriers);
        pulls = kernels.row(2 * nr * subcarriers);
        streamPulls = kernels.row(2 * nt * subcarriers);
        common = kernels.row(2 * nt);
        leaks = kernels.row(nt);
        leverage = kernels.row(nt);
        noise = kernels.row(3);
        bases = kernels.row(MOST_BASES);
        gains = kernels.row(nt);
        curvatures = kernels.row(nt);
        squaredCurvatures = kernels.row(nt);
        energies = kernels.row(nt);
        totals = kernels.row(PLAIN_DISTANCES + 1);
        h = kernels.row(nt * Math.max(2 * nr, nt));
        x = kernels.row(2 * nt * MOST_BASES);
        miss = kernels.row(2 * nr);
        gram = kernels.row(nt * nt);
        root = kernels.row(nt * nt);
        inverse = kernels.row(nt * nt);
        precisions = kernels.row(nt);
        matched = kernels.row(2 * nt);
        half = kernels.row(2 * nt);
        facts = kernels.row(Beliefs.FACTS * nt);
        solved = kernels.row(2 * nt);
    }
}
