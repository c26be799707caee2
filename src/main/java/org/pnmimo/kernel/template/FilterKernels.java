package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.sqrt;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;

/**
 * The Kalman filter along a path of the tree. A stream's phase moves the rows of R along R·(j·x), in noise of unit
 * variance. Once its symbol is chosen, that joins the covariance of the rows below, and its own two rows are conditioned
 * on. So the state shrinks on the way down, and the deep levels, which have the most nodes, cost the least.
 */
@Lanewise(single = true)
public class FilterKernels {
    FilterKernels() {}

    /** Gives each level its part of the problem, in units of the noise, and the top level its rows of the target. */
    public void tabulate(Lattice lattice, Matrix noise, TreeState state, TreeLevel top) {
        Matrix r = lattice.triangle().r();
        Matrix inverseDiagonal = lattice.triangle().inverseDiagonal();
        Matrix target = lattice.target();
        Matrix origin = lattice.origin();
        Matrix prior = state.prior;
        Matrix rest = top.rest;
        double weight = sqrt(2 / noise.get(0));
        double unit = 1 / weight;
        for (int index = 0; index <= top.index; index++) {
            TreeLevel level = state.levels[index];
            Matrix node = level.node;
            Matrix columns = level.columns;
            int row = 2 * index;
            for (int i = 0; i < level.index; i++) {
                int entry = 2 * state.width * i;
                columns.set(entry, weight * r.get(2 * i, row));
                columns.set(entry + 1, weight * r.get(2 * i, row + 1));
                columns.set(entry + 2, weight * r.get(2 * i + 1, row));
                columns.set(entry + 3, weight * r.get(2 * i + 1, row + 1));
            }
            rest.set(level.head, weight * target.get(row));
            rest.set(level.head + 1, weight * target.get(row + 1));
            double inverse11 = inverseDiagonal.get(row + 1) * unit;
            node.set(TreeLevel.R_00, weight * r.get(row, row));
            node.set(TreeLevel.R_01, weight * r.get(row, row + 1));
            node.set(TreeLevel.R_11, weight * r.get(row + 1, row + 1));
            node.set(TreeLevel.INVERSE_00, inverseDiagonal.get(row) * unit);
            node.set(TreeLevel.INVERSE_01, -r.get(row, row + 1) * inverseDiagonal.get(row) * inverse11);
            node.set(TreeLevel.INVERSE_11, inverse11);
            node.set(TreeLevel.ORIGIN_RE, origin.get(row));
            node.set(TreeLevel.ORIGIN_IM, origin.get(row + 1));
            if (state.hasPhases && !state.correlated) {
                double deviation = prior.get(level.index);
                node.set(TreeLevel.VARIANCE, deviation * deviation);
            }
        }
    }

    /** Starts the top level's state from correlated phases, which have not yet moved any row. */
    public void startCorrelated(TreeState state, TreeLevel top) {
        Matrix prior = state.prior;
        Matrix rest = top.rest;
        Matrix covariance = top.covariance;
        int entry = 0;
        for (int i = 0; i < top.head + 3; i++) {
            for (int j = 0; j <= i; j++) {
                if (i % 3 == 2 && j % 3 == 2) {
                    covariance.set(entry + j, prior.get(i / 3, j / 3));
                } else {
                    covariance.set(entry + j, i == j ? 1 : 0);
                }
            }
            entry += i + 1;
            if (i % 3 == 2) {
                rest.set(i, 0);
            }
        }
        readOwnPhase(top);
    }

    /** Takes what a level's state says of its own correlated phase into its node. */
    public void readOwnPhase(TreeLevel level) {
        Matrix node = level.node;
        Matrix rest = level.rest;
        Matrix covariance = level.covariance;
        int own = level.underCorner + level.head + 2;
        node.set(TreeLevel.CROSS_0, covariance.get(own));
        node.set(TreeLevel.CROSS_1, covariance.get(own + 1));
        node.set(TreeLevel.VARIANCE, max(covariance.get(own + 2), 0));
        node.set(TreeLevel.MEAN, -rest.get(level.head + 2));
    }

    /** Without phases, the level below needs only the path's symbol taken off its rows. */
    public void subtract(TreeLevel level, TreeLevel below) {
        Matrix node = level.node;
        Matrix columns = level.columns;
        Matrix rest = level.rest;
        Matrix next = below.rest;
        double backRe = node.get(TreeLevel.ORIGIN_RE) - node.get(TreeLevel.RE);
        double backIm = node.get(TreeLevel.ORIGIN_IM) - node.get(TreeLevel.IM);
        for (int i = 0; i != level.head; i += 2) {
            next.set(i, fma(columns.get(2 * i), backRe, fma(columns.get(2 * i + 1), backIm, rest.get(i))));
            next.set(i + 1, fma(columns.get(2 * i + 2), backRe, fma(columns.get(2 * i + 3), backIm, rest.get(i + 1))));
        }
    }

    /** Finds the innovation of the symbol on the path, and factors its covariance, for either kind of absorbing. */
    public void innovate(TreeState state, TreeLevel level) {
        Matrix pivot = state.pivot;
        Matrix node = level.node;
        Matrix rest = level.rest;
        Matrix covariance = level.covariance;
        double re = node.get(TreeLevel.RE);
        double im = node.get(TreeLevel.IM);
        double r00 = node.get(TreeLevel.R_00);
        double r01 = node.get(TreeLevel.R_01);
        double r11 = node.get(TreeLevel.R_11);
        double v0 = r01 * re - r00 * im;
        double v1 = r11 * re;
        double mean = node.get(TreeLevel.MEAN);
        double stepIm = im - node.get(TreeLevel.ORIGIN_IM);
        double e0 = rest.get(level.head) - fma(r00, re - node.get(TreeLevel.ORIGIN_RE), fma(r01, stepIm, mean * v0));
        double e1 = rest.get(level.head + 1) - fma(r11, stepIm, mean * v1);
        double cross0 = node.get(TreeLevel.CROSS_0);
        double cross1 = node.get(TreeLevel.CROSS_1);
        double variance = node.get(TreeLevel.VARIANCE);
        double q0 = fma(variance, v0, cross0);
        double q1 = fma(variance, v1, cross1);
        double s00 = fma(q0 + cross0, v0, covariance.get(level.corner));
        s00 = max(s00, 1);
        double s01 = fma(q0, v1, fma(cross1, v0, covariance.get(level.underCorner)));
        double determinant = s00 * fma(q1 + cross1, v1, covariance.get(level.underCorner + 1)) - s01 * s01;
        determinant = max(determinant, s00);
        double minusInverse = -1 / (s00 * determinant);
        double minusPrecision = determinant * minusInverse;
        double minusLower = s01 * minusPrecision;
        pivot.set(TreeState.INNOVATION_0, e0);
        pivot.set(TreeState.INNOVATION_1, fma(minusLower, e0, e1));
        pivot.set(TreeState.MINUS_PRECISION_0, minusPrecision);
        pivot.set(TreeState.MINUS_PRECISION_1, s00 * s00 * minusInverse);
        pivot.set(TreeState.MINUS_LOWER, minusLower);
        pivot.set(TreeState.TURN_0, v0);
        pivot.set(TreeState.TURN_1, v1);
        pivot.set(TreeState.CROSS_0, q0);
        pivot.set(TreeState.CROSS_1, q1);
    }

    /** Makes the state of the level below under independent phases, a stream's two rows at a time. */
    public void absorbIndependent(TreeState state, TreeLevel level, TreeLevel below) {
        Matrix pivot = state.pivot;
        Matrix gains = state.gains;
        Matrix node = level.node;
        Matrix columns = level.columns;
        Matrix rest = level.rest;
        Matrix covariance = level.covariance;
        Matrix nextRest = below.rest;
        Matrix next = below.covariance;
        int first = level.headRow;
        int second = first + level.head + 1;
        int upper = 0;
        for (int i = 0; i != level.head; i += 2) {
            double re = node.get(TreeLevel.RE);
            double im = node.get(TreeLevel.IM);
            double backRe = node.get(TreeLevel.ORIGIN_RE) - re;
            double backIm = node.get(TreeLevel.ORIGIN_IM) - im;
            // For the rows a and b: how the phase turns each, and its covariances with the two innovations.
            double aRe = columns.get(2 * i);
            double aIm = columns.get(2 * i + 1);
            double bRe = columns.get(2 * i + 2);
            double bIm = columns.get(2 * i + 3);
            double aTurn = aIm * re - aRe * im;
            double bTurn = bIm * re - bRe * im;
            double aRest = fma(aRe, backRe, fma(aIm, backIm, rest.get(i)));
            double bRest = fma(bRe, backRe, fma(bIm, backIm, rest.get(i + 1)));
            double q0 = pivot.get(TreeState.CROSS_0);
            double a0 = fma(q0, aTurn, covariance.get(first + i));
            double b0 = fma(q0, bTurn, covariance.get(first + i + 1));
            double q1 = pivot.get(TreeState.CROSS_1);
            double minusLower = pivot.get(TreeState.MINUS_LOWER);
            double a1 = fma(minusLower, a0, fma(q1, aTurn, covariance.get(second + i)));
            double b1 = fma(minusLower, b0, fma(q1, bTurn, covariance.get(second + i + 1)));
            double weight0 = pivot.get(TreeState.MINUS_PRECISION_0);
            double weight1 = pivot.get(TreeState.MINUS_PRECISION_1);
            double aGain0 = weight0 * a0;
            double aGain1 = weight1 * a1;
            double bGain0 = weight0 * b0;
            double bGain1 = weight1 * b1;
            double e0 = pivot.get(TreeState.INNOVATION_0);
            double e1 = pivot.get(TreeState.INNOVATION_1);
            nextRest.set(i, fma(aGain0, e0, fma(aGain1, e1, aRest)));
            nextRest.set(i + 1, fma(bGain0, e0, fma(bGain1, e1, bRest)));
            double variance = node.get(TreeLevel.VARIANCE);
            double aSpread = variance * aTurn;
            double bSpread = variance * bTurn;
            int lower = upper + i + 1;
            next.set(upper + i, fma(aGain1, a1, fma(aGain0, a0, fma(aSpread, aTurn, covariance.get(upper + i)))));
            next.set(lower + i, fma(bGain1, a1, fma(bGain0, a0, fma(bSpread, aTurn, covariance.get(lower + i)))));
            next.set(
                    lower + i + 1,
                    fma(bGain1, b1, fma(bGain0, b0, fma(bSpread, bTurn, covariance.get(lower + i + 1)))));
            gains.set(3 * i, aTurn);
            gains.set(3 * i + 1, a0);
            gains.set(3 * i + 2, a1);
            gains.set(3 * i + 3, bTurn);
            gains.set(3 * i + 4, b0);
            gains.set(3 * i + 5, b1);
            for (int j = 0; j != i; j++) {
                double turn = gains.get(3 * j);
                double g0 = gains.get(3 * j + 1);
                double g1 = gains.get(3 * j + 2);
                next.set(upper + j, fma(aGain1, g1, fma(aGain0, g0, fma(aSpread, turn, covariance.get(upper + j)))));
                next.set(lower + j, fma(bGain1, g1, fma(bGain0, g0, fma(bSpread, turn, covariance.get(lower + j)))));
            }
            upper = lower + i + 2;
        }
    }

    /** The same under correlated phases, where every entry also covaries with this level's phase. */
    public void absorbCorrelated(TreeState state, TreeLevel level, TreeLevel below) {
        Matrix pivot = state.pivot;
        Matrix gains = state.gains;
        Matrix node = level.node;
        Matrix columns = level.columns;
        Matrix rest = level.rest;
        Matrix covariance = level.covariance;
        Matrix nextRest = below.rest;
        Matrix next = below.covariance;
        int first = level.headRow;
        int second = first + level.head + 1;
        int third = second + level.head + 2;
        double re = node.get(TreeLevel.RE);
        double im = node.get(TreeLevel.IM);
        double mean = node.get(TreeLevel.MEAN);
        double backRe = fma(mean, im, node.get(TreeLevel.ORIGIN_RE) - re);
        double backIm = fma(-mean, re, node.get(TreeLevel.ORIGIN_IM) - im);
        int row = 0;
        for (int i = 0; i != level.head; i++) {
            double ofRe = columns.get(2 * i);
            double ofIm = columns.get(2 * i + 1);
            double turn = ofIm * re - ofRe * im;
            double cross = covariance.get(third + i);
            double g0 = fma(
                    pivot.get(TreeState.CROSS_0),
                    turn,
                    fma(pivot.get(TreeState.TURN_0), cross, covariance.get(first + i)));
            double g1 = fma(
                    pivot.get(TreeState.CROSS_1),
                    turn,
                    fma(pivot.get(TreeState.TURN_1), cross, covariance.get(second + i)));
            g1 = fma(pivot.get(TreeState.MINUS_LOWER), g0, g1);
            double gain0 = pivot.get(TreeState.MINUS_PRECISION_0) * g0;
            double gain1 = pivot.get(TreeState.MINUS_PRECISION_1) * g1;
            double left = fma(ofRe, backRe, fma(ofIm, backIm, rest.get(i)));
            nextRest.set(
                    i,
                    fma(gain0, pivot.get(TreeState.INNOVATION_0), fma(gain1, pivot.get(TreeState.INNOVATION_1), left)));
            double spread = fma(node.get(TreeLevel.VARIANCE), turn, cross);
            gains.set(4 * i, turn);
            gains.set(4 * i + 1, cross);
            gains.set(4 * i + 2, g0);
            gains.set(4 * i + 3, g1);
            for (int j = 0; j <= i; j++) {
                double turned = fma(turn, gains.get(4 * j + 1), fma(spread, gains.get(4 * j), covariance.get(row + j)));
                next.set(row + j, fma(gain1, gains.get(4 * j + 3), fma(gain0, gains.get(4 * j + 2), turned)));
            }
            row += i + 1;
        }
        readOwnPhase(below);
    }
}
