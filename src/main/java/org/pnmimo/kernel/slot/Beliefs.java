package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.round;

import org.pnmimo.kernel.Matrix;

/**
 * A step of expectation propagation at one place, for kernels. It takes what y and the other streams say of a symbol, and
 * weighs the constellation by it. The new belief is the Gaussian that would have led to the same mean and variance.
 */
final class Beliefs {
    // For each axis of a symbol: its estimate, and then in spacings its mean level, its distance from the nearest, and
    // its variance.
    private static final int ESTIMATE = 0;
    private static final int LEVEL = 2;
    private static final int DISTANCE = 4;
    private static final int SPREAD = 6;
    // For both: the estimate's variance, the squared spacing over that, and how the levels' weights fall off.
    private static final int VARIANCE = 8;
    private static final int SHARPNESS = 9;
    private static final int FALL = 10;
    static final int FACTS = 11;

    /** The levels on either side of the nearest that a symbol is weighed against. */
    private static final int REACH = 3;
    /** With a squared spacing below this many variances, the levels beyond that reach count, and none stands out. */
    private static final double BLURRED = 0.5;
    /** A symbol between two levels curves the likelihood the wrong way. It is given this share of a sure one's weight. */
    private static final double LEAST_TRUST = 0.15;
    /** The same holds only where the squared spacing is above this many variances. */
    private static final double SHARP = 3;

    private Beliefs() {}

    /** Each stage takes all streams, since one stream's steps wait for one another. The fr2 workloads show it. */
    static void renew(SymbolTile tile, double stride, int k, int nt) {
        for (int t = 0; t < nt; t++) {
            estimate(tile, k, t, nt);
        }
        for (int axis = 0; axis < 2 * nt; axis++) {
            weighLevels(tile, axis >> 1, axis & 1);
        }
        for (int t = 0; t < nt; t++) {
            believe(tile, stride, k, t, nt);
        }
    }

    private static void estimate(SymbolTile tile, int k, int t, int nt) {
        int at = 2 * (k * nt + t);
        double gRe = tile.common.get(2 * t);
        double gIm = tile.common.get(2 * t + 1);
        double left = PlaceAlgebra.shareLeft(tile, t, nt);
        double boost = 1 / (1 - left);
        double variance = fma(left, boost / tile.precisions.get(t), tile.leaks.get(t) + TINY);
        double scale = boost / fma(gRe, gRe, gIm * gIm);
        double re = scale * tile.solved.get(2 * t);
        double im = scale * tile.solved.get(2 * t + 1);
        double sharpness = tile.shape.spacings[t] * tile.shape.spacings[t] / variance;
        tile.facts.set(t * FACTS + ESTIMATE, Products.dot(gRe, gIm, re, im, tile.beliefs.get(at)));
        tile.facts.set(t * FACTS + ESTIMATE + 1, Products.cross(gRe, gIm, re, im, tile.beliefs.get(at + 1)));
        tile.facts.set(t * FACTS + VARIANCE, variance);
        tile.facts.set(t * FACTS + SHARPNESS, sharpness);
        tile.facts.set(t * FACTS + FALL, decay(2 * sharpness));
    }

    private static void weighLevels(SymbolTile tile, int t, int axis) {
        Matrix facts = tile.facts;
        int at = t * FACTS + axis;
        double estimate = facts.get(at + ESTIMATE) * (1 / tile.shape.spacings[t]);
        double sharpness = facts.get(t * FACTS + SHARPNESS);
        double fall = facts.get(t * FACTS + FALL);
        double edge = 0.5 * (tile.shape.sides[t] - 1);
        double nearest = round(min(max(estimate + edge, 0), 2 * edge)) - edge;
        double offset = 2 * (estimate - nearest);
        double riseUp = decay(sharpness * (1 - offset));
        double riseDown = decay(sharpness * (1 + offset));
        double up = 1;
        double down = 1;
        double total = 1;
        double first = 0;
        double second = 0;
        for (int i = 1; i <= REACH; i++) {
            up = nearest + i <= edge ? up * riseUp : 0;
            down = i - nearest <= edge ? down * riseDown : 0;
            riseUp *= fall;
            riseDown *= fall;
            total += up + down;
            first = fma(i, up - down, first);
            second = fma(i * i, up + down, second);
        }
        double inverse = 1 / total;
        double shift = first * inverse;
        facts.set(at + LEVEL, nearest + shift);
        facts.set(at + DISTANCE, estimate - nearest);
        facts.set(at + SPREAD, max(fma(second, inverse, -shift * shift), 0));
    }

    private static void believe(SymbolTile tile, double stride, int k, int t, int nt) {
        Matrix facts = tile.facts;
        int own = t * FACTS;
        int at = 2 * (k * nt + t);
        double re = facts.get(own + ESTIMATE);
        double im = facts.get(own + ESTIMATE + 1);
        double variance = facts.get(own + VARIANCE);
        double sharpness = facts.get(own + SHARPNESS);
        double spacing = tile.shape.spacings[t];
        double doubt = tile.doubts.get(k * nt + t);
        double least = max(variance / (variance + 1), sharpness > SHARP ? LEAST_TRUST : 0);
        double distrust = min((facts.get(own + SPREAD) + facts.get(own + SPREAD + 1)) * sharpness, 1 - least);
        double stretch = 1 / max(1 - distrust, TINY);
        boolean blurred = sharpness < (tile.shape.sides[t] > REACH + 1 ? BLURRED : BLURRED * BLURRED);
        boolean fixed = doubt == 0 || tile.live.get(k) == 0;
        double aimRe = blurred ? 0 : fma(fma(facts.get(own + LEVEL), spacing, -re), stretch, re);
        double aimIm = blurred ? 0 : fma(fma(facts.get(own + LEVEL + 1), spacing, -im), stretch, im);
        double aimDoubt = blurred ? 1 : fma(variance * distrust, stretch, TINY);
        // The stride is in precisions, which add.
        double ahead = stride * (doubt + tile.leaks.get(t));
        double share = fixed ? 0 : ahead / fma(1 - stride, aimDoubt + tile.leaks.get(t), ahead);
        double oldRe = tile.beliefs.get(at);
        double oldIm = tile.beliefs.get(at + 1);
        double newRe = fixed ? oldRe : fma(share, aimRe - oldRe, oldRe);
        double newIm = fixed ? oldIm : fma(share, aimIm - oldIm, oldIm);
        tile.doubts.set(k * nt + t, fixed ? doubt : fma(share, aimDoubt, max(1 - share, 0) * doubt));
        tile.beliefs.set(at, newRe);
        tile.beliefs.set(at + 1, newIm);

        double distanceRe = facts.get(own + DISTANCE);
        double distanceIm = facts.get(own + DISTANCE + 1);
        double distance = Products.dot(distanceRe, distanceIm, distanceRe, distanceIm, 0);
        tile.totals.set(
                SymbolTile.DISTANCES, tile.totals.get(SymbolTile.DISTANCES) + (fixed ? 0 : distance * sharpness));
        tile.totals.set(SymbolTile.DECIDED, tile.totals.get(SymbolTile.DECIDED) + (fixed ? 0 : 1));
        tile.totals.set(
                SymbolTile.PLAIN_DISTANCES, tile.totals.get(SymbolTile.PLAIN_DISTANCES) + (fixed ? 0 : distance));
        giveBack(tile, oldRe - newRe, oldIm - newIm, t, nt);
    }

    /** Brings Hᴴ·miss up to date, where a stream's belief has fallen by so much. */
    private static void giveBack(SymbolTile tile, double re, double im, int t, int nt) {
        double backRe = Products.re(tile.common.get(2 * t), tile.common.get(2 * t + 1), re, im, 0);
        double backIm = Products.im(tile.common.get(2 * t), tile.common.get(2 * t + 1), re, im, 0);
        for (int u = 0; u < nt; u++) {
            double aRe = PlaceAlgebra.realPart(tile.gram, u, t, nt);
            double aIm = PlaceAlgebra.imaginaryPart(tile.gram, u, t, nt);
            tile.matched.set(2 * u, Products.re(aRe, aIm, backRe, backIm, tile.matched.get(2 * u)));
            tile.matched.set(2 * u + 1, Products.im(aRe, aIm, backRe, backIm, tile.matched.get(2 * u + 1)));
        }
    }

    /** About e^−x, held within 1 and e^−12 so that no product of the levels' weights is subnormal. */
    private static double decay(double x) {
        double part = min(max(x, 0), 12) * (-1.0 / 16);
        double power = fma(part, fma(part, fma(part, 1.0 / 6, 0.5), 1), 1);
        power *= power;
        power *= power;
        power *= power;
        return power * power;
    }
}
