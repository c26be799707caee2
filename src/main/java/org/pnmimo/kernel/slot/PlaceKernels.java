package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/**
 * The work on each place of an OFDM symbol, where y = H·(g·x + leak) + z. Here g is a stream's common phase, and what is not
 * known of the leaks is Gaussian noise that has passed through H. The constellation enters as a Gaussian belief about each
 * symbol, by expectation propagation, so an unsure stream drops out of the fits while the place's other streams still count.
 */
@Lanewise(single = true)
public class PlaceKernels {
    /** What stands in for a known stream's channel. Its LLRs are dropped. */
    static final double STAND_IN = 1e4;

    /** An audit takes all of a symbol's known places up to this many, and never twice as many. */
    static final double AUDITED = 64;

    PlaceKernels() {}

    /**
     * Renews the beliefs so many times, each by a share of the way, and then the means. Keeps each place's L⁻¹ and V⁻¹ among the factors, and sums what
     * the fit of the phases needs.
     */
    public void settle(
            SymbolTile tile, Matrix channel, int bases, int count, int renewals, double stride, Matrix factors) {
        int nt = PlaceAlgebra.streams(tile.shape);
        int nr = PlaceAlgebra.antennas(tile.shape);
        double weight = whiteWeight(tile);
        double trace = 0;
        double misfit = 0;
        double measured = 0;
        tile.totals.set(SymbolTile.DISTANCES, 0);
        tile.totals.set(SymbolTile.DECIDED, 0);
        tile.totals.set(SymbolTile.PLAIN_DISTANCES, 0);
        for (int t = 0; t < nt; t++) {
            tile.curvatures.set(t, 0);
            tile.squaredCurvatures.set(t, 0);
            tile.energies.set(t, 0);
        }
        for (int k = 0; k < count; k++) {
            setUpPlace(tile, channel, bases, k, weight, nt, nr);
            for (int pass = 0; pass <= renewals; pass++) {
                solveUnderDoubts(tile, k, nt);
                if (pass < renewals) {
                    Beliefs.renew(tile, stride, k, nt);
                }
            }
            double doubt = 0;
            double missed = 0;
            for (int r = 0; r < 2 * nr; r++) {
                missed = fma(tile.miss.get(r), tile.miss.get(r), missed);
            }
            missed *= weight;
            trace += nr - nt;
            for (int t = 0; t < nt; t++) {
                double left = PlaceAlgebra.shareLeft(tile, t, nt);
                trace += left;
                doubt += tile.doubts.get(k * nt + t);
                missed -= Products.dot(
                        tile.half.get(2 * t),
                        tile.half.get(2 * t + 1),
                        tile.half.get(2 * t),
                        tile.half.get(2 * t + 1),
                        0);
                double curvature = (1 - left) * tile.precisions.get(t);
                tile.curvatures.set(t, tile.curvatures.get(t) + curvature);
                tile.squaredCurvatures.set(t, fma(curvature, curvature, tile.squaredCurvatures.get(t)));
                setMean(tile, k, t, nt);
                factors.set(k * (nt + 1) * nt + nt * nt + t, tile.precisions.get(t));
            }
            for (int i = 0; i < nt * nt; i++) {
                factors.set(k * (nt + 1) * nt + i, tile.inverse.get(i));
            }
            misfit += doubt == 0 ? missed : 0;
            measured += doubt == 0 ? 1 : 0;
        }
        tile.totals.set(SymbolTile.TRACE, trace * weight);
        tile.totals.set(SymbolTile.MISFIT, misfit);
        tile.totals.set(SymbolTile.MEASURED, measured);
    }

    /**
     * Holds the leaks that are said to be left against some of each symbol's known places. A known stream's miss, weighed
     * and taken through Hᴴ, should have a variance c. Writes the sum of its energies less c, and that of c².
     */
    public void audit(SymbolTile tile, Matrix channel, int bases, int count, Matrix sums) {
        int nt = tile.shape.streams;
        int nr = tile.shape.antennas;
        double weight = whiteWeight(tile);
        double known = AUDITED;
        for (int k = 0; k < count; k++) {
            known += hasKnown(tile, k, nt);
        }
        double share = min(2 * AUDITED / known, 1);
        double due = 0.5;
        double excess = 0;
        double information = 0;
        for (int k = 0; k < count; k++) {
            due = fma(hasKnown(tile, k, nt), share, due);
            if (any(due >= 1)) {
                setUpPlace(tile, channel, bases, k, weight, nt, nr);
                solveUnderDoubts(tile, k, nt);
                for (int t = 0; t < nt; t++) {
                    boolean counts = due >= 1 && tile.doubts.get(k * nt + t) == 0;
                    double re = tile.precisions.get(t) * tile.solved.get(2 * t);
                    double im = tile.precisions.get(t) * tile.solved.get(2 * t + 1);
                    double expected = (1 - PlaceAlgebra.shareLeft(tile, t, nt)) * tile.precisions.get(t);
                    excess += counts ? Products.dot(re, im, re, im, -expected) : 0;
                    information += counts ? expected * expected : 0;
                }
                due -= due >= 1 ? 1 : 0;
            }
        }
        sums.set(0, excess);
        sums.set(1, information);
    }

    /** Writes the residual y − H·(g·belief + leak) among the pulls, as {@link #weigh} takes it. */
    public void residual(SymbolTile tile, int count) {
        int nt = tile.shape.streams;
        for (int i = 0; i < 2 * count * tile.shape.antennas; i++) {
            tile.pulls.set(i, tile.heard.get(i));
        }
        for (int k = 0; k < count; k++) {
            for (int t = 0; t < nt; t++) {
                int at = 2 * (k * nt + t);
                tile.streamPulls.set(at, -believedRe(tile, tile.beliefs, at, t));
                tile.streamPulls.set(at + 1, -believedIm(tile, tile.beliefs, at, t));
            }
        }
    }

    /**
     * Takes d = atAntennas + H·atStreams, and replaces the two by p = (σ²I + H·V·Hᴴ)⁻¹d and Hᴴp. Writes the sum of dᴴp.
     */
    public void weigh(
            SymbolTile tile,
            Matrix channel,
            int bases,
            int count,
            Matrix factors,
            Matrix atAntennas,
            Matrix atStreams,
            Matrix sum) {
        int nt = PlaceAlgebra.streams(tile.shape);
        int nr = PlaceAlgebra.antennas(tile.shape);
        double weight = whiteWeight(tile);
        double total = 0;
        for (int k = 0; k < count; k++) {
            PlaceAlgebra.loadChannel(tile, channel, bases, k, nt, nr);
            for (int i = 0; i < 2 * nt; i++) {
                tile.x.set(i, -atStreams.get(2 * k * nt + i));
            }
            for (int i = 0; i < 2 * nr; i++) {
                tile.miss.set(i, atAntennas.get(2 * k * nr + i));
            }
            PlaceAlgebra.subtractProduct(tile, tile.x, nt, nr);
            PlaceAlgebra.match(tile, weight, nt, nr);
            PlaceAlgebra.solve(tile, factors, k * (nt + 1) * nt, nt);
            PlaceAlgebra.subtractProduct(tile, tile.solved, nt, nr);
            double antennas = 0;
            double streams = 0;
            for (int i = 0; i < 2 * nr; i++) {
                double pull = weight * tile.miss.get(i);
                antennas = fma(pull, tile.miss.get(i), antennas);
                atAntennas.set(2 * k * nr + i, pull);
            }
            for (int i = 0; i < 2 * nt; i++) {
                double pull = factors.get(k * (nt + 1) * nt + nt * nt + (i >> 1)) * tile.solved.get(i);
                streams = fma(pull, tile.solved.get(i), streams);
                atStreams.set(2 * k * nt + i, pull);
            }
            total += antennas + streams;
        }
        sum.set(0, total);
    }

    /**
     * Reduces each place to R·x + z, with a triangle R and white noise of variance 1. It writes planes of {@code count}
     * numbers: R's parts row by row, then y's, and last the known streams as the bits of a number. A place that is not live
     * gets a y of NaN.
     */
    public void whiten(SymbolTile tile, Matrix channel, int bases, int count, Matrix planes) {
        int nt = PlaceAlgebra.streams(tile.shape);
        int nr = PlaceAlgebra.antennas(tile.shape);
        double weight = whiteWeight(tile);
        for (int k = 0; k < count; k++) {
            PlaceAlgebra.loadChannel(tile, channel, bases, k, nt, nr);
            clean(tile, tile.means, k, nt, nr);
            turnColumns(tile, nt, nr);
            PlaceAlgebra.match(tile, weight, nt, nr);
            PlaceAlgebra.formGram(tile, weight, nt, nr);
            for (int t = 0; t < nt; t++) {
                PlaceAlgebra.setVariance(tile, t, tile.leaks.get(t) + TINY, nt);
            }
            PlaceAlgebra.factor(tile, tile.gram, nt);
            PlaceAlgebra.invert(tile, nt);
            PlaceAlgebra.solve(tile, tile.inverse, 0, nt);
            double known = 0;
            for (int t = 0; t < nt; t++) {
                boolean free = tile.doubts.get(k * nt + t) > 0;
                known += free ? 0 : 1 << t;
                tile.x.set(2 * t, free ? tile.precisions.get(t) * tile.solved.get(2 * t) : 0);
                tile.x.set(2 * t + 1, free ? tile.precisions.get(t) * tile.solved.get(2 * t + 1) : 0);
            }
            weighGram(tile, k, nt);
            for (int t = 0; t < nt; t++) {
                tile.precisions.set(t, tile.doubts.get(k * nt + t) > 0 ? PlaceAlgebra.RIDGE : STAND_IN);
                tile.matched.set(2 * t, tile.x.get(2 * t));
                tile.matched.set(2 * t + 1, tile.x.get(2 * t + 1));
            }
            PlaceAlgebra.factor(tile, tile.h, nt);
            PlaceAlgebra.invert(tile, nt);
            PlaceAlgebra.solveHalf(tile, tile.inverse, 0, nt);
            writeTriangle(tile, k, count, planes, nt);
            planes.set(2 * nt * (nt + 1) * count + k, known);
        }
    }

    /** 1 over the variance of the white noise at an antenna. */
    static double whiteWeight(SymbolTile tile) {
        return 1 / (tile.noise.get(SymbolTile.FLOOR) + tile.noise.get(SymbolTile.WHITE_LEAK));
    }

    /** Forms the normal equations for what a place's streams add to their beliefs. */
    static void setUpPlace(SymbolTile tile, Matrix channel, int bases, int k, double weight, int nt, int nr) {
        PlaceAlgebra.loadChannel(tile, channel, bases, k, nt, nr);
        clean(tile, tile.beliefs, k, nt, nr);
        PlaceAlgebra.match(tile, weight, nt, nr);
        PlaceAlgebra.formGram(tile, weight, nt, nr);
    }

    /** 1 at a place where some stream is known, and else 0. */
    static double hasKnown(SymbolTile tile, int k, int nt) {
        double known = 0;
        for (int t = 0; t < nt; t++) {
            known = tile.doubts.get(k * nt + t) == 0 ? 1 : known;
        }
        return known;
    }

    /** Solves for what the streams add to their beliefs, given their doubts and their leaks. */
    static void solveUnderDoubts(SymbolTile tile, int k, int nt) {
        for (int t = 0; t < nt; t++) {
            PlaceAlgebra.setVariance(tile, t, tile.doubts.get(k * nt + t) + tile.leaks.get(t), nt);
        }
        PlaceAlgebra.factor(tile, tile.gram, nt);
        PlaceAlgebra.invert(tile, nt);
        PlaceAlgebra.solve(tile, tile.inverse, 0, nt);
    }

    /** The real part of g·centre + leak, where the leak is what the phases add to the mean beyond g. */
    static double believedRe(SymbolTile tile, Matrix centres, int at, int t) {
        double re = centres.get(at) - tile.means.get(at);
        double im = centres.get(at + 1) - tile.means.get(at + 1);
        return Products.re(tile.common.get(2 * t), tile.common.get(2 * t + 1), re, im, tile.sent.get(at));
    }

    static double believedIm(SymbolTile tile, Matrix centres, int at, int t) {
        double re = centres.get(at) - tile.means.get(at);
        double im = centres.get(at + 1) - tile.means.get(at + 1);
        return Products.im(tile.common.get(2 * t), tile.common.get(2 * t + 1), re, im, tile.sent.get(at + 1));
    }

    /** miss = y − H·(g·centre + leak), with the place's own pull on the phases given back, lest it confirm itself. */
    static void clean(SymbolTile tile, Matrix centres, int k, int nt, int nr) {
        for (int t = 0; t < nt; t++) {
            int at = 2 * (k * nt + t);
            double share = -tile.leverage.get(t);
            tile.x.set(2 * t, fma(share, tile.streamPulls.get(at), believedRe(tile, centres, at, t)));
            tile.x.set(2 * t + 1, fma(share, tile.streamPulls.get(at + 1), believedIm(tile, centres, at, t)));
        }
        double white = tile.noise.get(SymbolTile.WHITE_LEAK);
        for (int i = 0; i < 2 * nr; i++) {
            tile.miss.set(i, fma(white, tile.pulls.get(2 * k * nr + i), tile.heard.get(2 * k * nr + i)));
        }
        PlaceAlgebra.subtractProduct(tile, tile.x, nt, nr);
    }

    static void setMean(SymbolTile tile, int k, int t, int nt) {
        int at = 2 * (k * nt + t);
        double gRe = tile.common.get(2 * t);
        double gIm = tile.common.get(2 * t + 1);
        double share = tile.doubts.get(k * nt + t) * tile.precisions.get(t) / fma(gRe, gRe, gIm * gIm);
        double re = share * tile.solved.get(2 * t);
        double im = share * tile.solved.get(2 * t + 1);
        double meanRe = Products.dot(gRe, gIm, re, im, tile.beliefs.get(at));
        double meanIm = Products.cross(gRe, gIm, re, im, tile.beliefs.get(at + 1));
        tile.means.set(at, meanRe);
        tile.means.set(at + 1, meanIm);
        tile.energies.set(t, Products.dot(meanRe, meanIm, meanRe, meanIm, tile.energies.get(t)));
    }

    /** H ← H·diag(g). */
    static void turnColumns(SymbolTile tile, int nt, int nr) {
        for (int r = 0; r < nr; r++) {
            for (int t = 0; t < nt; t++) {
                int at = 2 * (r * nt + t);
                FourierKernels.setTurned(
                        tile.h,
                        at,
                        tile.h.get(at),
                        tile.h.get(at + 1),
                        tile.common.get(2 * t),
                        tile.common.get(2 * t + 1));
            }
        }
    }

    /** Puts Hᴴ(σ²I + H·V·Hᴴ)⁻¹H = V⁻¹(G + V⁻¹)⁻¹G in the place of H, without the known streams. */
    static void weighGram(SymbolTile tile, int k, int nt) {
        for (int u = 0; u < nt; u++) {
            for (int t = 0; t < nt; t++) {
                tile.matched.set(2 * t, PlaceAlgebra.realPart(tile.gram, t, u, nt));
                tile.matched.set(2 * t + 1, PlaceAlgebra.imaginaryPart(tile.gram, t, u, nt));
            }
            PlaceAlgebra.solve(tile, tile.inverse, 0, nt);
            for (int t = u; t < nt; t++) {
                boolean free = tile.doubts.get(k * nt + t) > 0 && tile.doubts.get(k * nt + u) > 0;
                double scale = free ? tile.precisions.get(t) : 0;
                tile.h.set(u * nt + t, scale * tile.solved.get(2 * t + 1));
                tile.h.set(t * nt + u, t > u ? scale * tile.solved.get(2 * t) : max(scale * tile.solved.get(2 * t), 0));
            }
        }
    }

    /** R = Lᴴ, and y = R·mean + half. */
    static void writeTriangle(SymbolTile tile, int k, int count, Matrix planes, int nt) {
        double live = tile.live.get(k);
        for (int t = 0; t < nt; t++) {
            double re = tile.half.get(2 * t) + 0 / live;
            double im = tile.half.get(2 * t + 1);
            for (int u = t; u < nt; u++) {
                double aRe = u > t ? tile.root.get(u * nt + t) : 1 / tile.root.get(t * nt + t);
                double aIm = u > t ? -tile.root.get(t * nt + u) : 0;
                int at = 2 * (k * nt + u);
                re = Products.re(aRe, aIm, tile.means.get(at), tile.means.get(at + 1), re);
                im = Products.im(aRe, aIm, tile.means.get(at), tile.means.get(at + 1), im);
                planes.set(2 * (t * nt + u) * count + k, aRe);
                planes.set((2 * (t * nt + u) + 1) * count + k, aIm);
            }
            planes.set(2 * (nt * nt + t) * count + k, re);
            planes.set((2 * (nt * nt + t) + 1) * count + k, im);
        }
    }
}
