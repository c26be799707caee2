package org.pnmimo.likelihood;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.model.Link;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.Varying;

/**
 * The exact likelihood of a 1 × 1 link, where only φ = θt + θr matters. With κ = 2γ|y||hx|, and φ₀ the angle from hx to
 * y,
 *
 * <p>f = −γ(|y| − |hx|)² + ln ∫ exp(−φ²/2v − 2κ·sin²((φ − φ₀)/2)) dφ / √(2πv).
 *
 * <p>The trapezoid rule converges geometrically on such an integrand. Bisection skips the stretches that cannot matter,
 * so narrow peaks at any SNR cost little.
 */
final class SisoQuadrature implements Estimator {
    /** Terms this many nats below the largest are lost in rounding. */
    private static final double NEGLIGIBLE = 45;

    /** Beyond this cost, rounding hides all that the width of the peak would add. */
    private static final double RESOLVED = 1e13;

    private static final int STEPS_ACROSS_PEAK = 3;

    private final int lanes;
    private final Tile tile;
    private final boolean ownPhases;

    private double variance;
    private double concentration;
    private double angle;
    private double step;
    private double least;
    private double sum;

    SisoQuadrature(Link link, int lanes, Varying varying, Tile tile) {
        if (link.streams() != 1 || link.receiveAntennas() != 1) {
            throw new IllegalArgumentException(
                    "the exact likelihood needs 1 stream and 1 receive antenna, found " + link + "; use importance");
        }
        this.lanes = lanes;
        this.tile = tile;
        ownPhases = varying.phases();
        double[][] q = link.phaseCovarianceRad2();
        variance = Math.max(q[0][0] + 2 * q[0][1] + q[1][1], 0);
    }

    @Override
    public void estimate(Matrix x, long firstVector, Estimates out) {
        for (int lane = 0; lane < lanes; lane++) {
            if (!tile.isLive(lane)) {
                continue;
            }
            if (ownPhases) {
                variance = varianceOfSum(tile.phaseRoot(), lane);
            }
            Matrix h = tile.channel();
            double re = h.at(lane, 0) * x.at(lane, 0) - h.at(lane, 1) * x.at(lane, 1);
            double im = h.at(lane, 0) * x.at(lane, 1) + h.at(lane, 1) * x.at(lane, 0);
            double yRe = tile.received().at(lane, 0);
            double yIm = tile.received().at(lane, 1);
            double expected = Math.sqrt(re * re + im * im);
            double observed = Math.sqrt(yRe * yRe + yIm * yIm);
            double noise = tile.noise().at(lane, 0);
            concentration = 2 * expected * observed / noise;
            angle = StrictMath.atan2(yIm * re - yRe * im, yRe * re + yIm * im);
            out.score().put(lane, 0, logIntegral() - (observed - expected) * (observed - expected) / noise);
        }
    }

    private static double varianceOfSum(Matrix root, int lane) {
        double first = root.at(lane, 0, 0) + root.at(lane, 0, 1);
        double second = root.at(lane, 1, 0) + root.at(lane, 1, 1);
        return first * first + second * second;
    }

    /** The variable of integration is t = φ − φ₀ or φ, whichever is zero at the narrower peak. */
    private double logIntegral() {
        if (variance < Double.MIN_NORMAL) {
            return -misfit(-angle);
        }
        step = 1 / (STEPS_ACROSS_PEAK * Math.sqrt(1 / variance + concentration + 4));
        least = Math.min(misfit(-angle), angle * angle / (2 * variance)) + 1;
        sum = 0;
        double reach = (Math.sqrt(2 * variance * (least + NEGLIGIBLE)) + Math.abs(angle)) / step;
        double half = Math.scalb(1.0, Math.getExponent(reach) + 1);
        visit(-half, 2 * half);
        return -least + StrictMath.log(Math.max(sum, 1) * step / Math.sqrt(2 * Math.PI * variance));
    }

    /** Adds the terms of {@code count} grid points from {@code first}, the likelier half first. */
    private void visit(double first, double count) {
        double middle = first + (count - 1) / 2;
        double t = middle * step;
        boolean aboutAngle = concentration * variance > 1;
        double phase = aboutAngle ? t + angle : t;
        double offset = aboutAngle ? t : t - angle;
        double cost = phase * phase / (2 * variance) + misfit(offset);
        if (count == 1 || first + count / 2 == first) {
            sum = cost < least ? sum * StrictMath.exp(cost - least) + 1 : sum + StrictMath.exp(least - cost);
            least = Math.min(least, cost);
            return;
        }
        double radius = (count - 1) / 2 * step;
        double slope = phase / variance + concentration * StrictMath.sin(offset);
        double nearestPhase = Math.max(Math.abs(phase) - radius, 0);
        double nearestOffset = Math.max(Math.abs(Math.IEEEremainder(offset, 2 * Math.PI)) - radius, 0);
        double floor = Math.max(
                cost - Math.abs(slope) * radius - concentration * radius * radius / 2,
                nearestPhase * nearestPhase / (2 * variance) + misfit(nearestOffset));
        boolean resolvable = least < RESOLVED || floor < least * (1 - 1 / RESOLVED);
        if (floor < least + NEGLIGIBLE && resolvable) {
            double half = count / 2;
            visit(slope > 0 ? first : first + half, half);
            visit(slope > 0 ? first + half : first, half);
        } else if (floor < least + NEGLIGIBLE) {
            least = Math.min(least, cost);
        }
    }

    private double misfit(double offset) {
        double half = StrictMath.sin(offset / 2);
        return 2 * concentration * half * half;
    }
}
