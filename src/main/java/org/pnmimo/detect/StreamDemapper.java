package org.pnmimo.detect;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.Setup;
import org.pnmimo.tile.Tile;

/**
 * Bit costs for the linear detectors, stream by stream. The unbiased estimate is the symbol plus Gaussian error. The
 * receive phases add to that error like noise, and the stream's own phase stretches it along the tangent.
 */
final class StreamDemapper {
    private final Setup setup;
    private final Tile tile;
    private final Linear linear;
    private final BitCosts costs;
    private final Alphabet alphabet;
    private final double[] pointCosts;

    StreamDemapper(Context context, Linear linear, BitCosts costs) {
        this.linear = linear;
        this.costs = costs;
        setup = context.setup();
        tile = context.tile();
        alphabet = setup.alphabet();
        pointCosts = new double[alphabet.size()];
    }

    /** With priors, it also moves the decision to each stream's cheapest point. */
    void demap(Matrix decision) {
        costs.clear();
        double receiveVariance = setup.phases().receiveVarianceRad2() / setup.antennas();
        for (int lane = 0; lane < setup.lanes(); lane++) {
            double noise = tile.problem().noise().at(lane, 0)
                    + receiveVariance * tile.receivedEnergy().at(lane, 0);
            for (int position = 0; position < setup.streams() && tile.isLive(lane); position++) {
                int cheapest = costPoints(lane, position, noise * linear.noiseGain(lane, position) / 2);
                double bound = pointCosts[cheapest] + costs.margin(lane);
                for (int point = 0; point < pointCosts.length; point++) {
                    if (pointCosts[point] <= bound) {
                        costs.lower(lane, position, alphabet.label(point), pointCosts[point]);
                    }
                }
                if (tile.batch().hasPriors()) {
                    decision.put(lane, 2 * position, alphabet.points()[2 * cheapest]);
                    decision.put(lane, 2 * position + 1, alphabet.points()[2 * cheapest + 1]);
                }
            }
        }
    }

    /** Returns the cheapest point. The variance is that of one real dimension. */
    private int costPoints(int lane, int position, double variance) {
        double re = linear.unbiasedEstimate(lane, 2 * position);
        double im = linear.unbiasedEstimate(lane, 2 * position + 1);
        double phase = setup.phases().transmitVarianceRad2();
        double explained = phase / (variance + phase * (re * re + im * im));
        double precision = 1 / variance;
        double[] points = alphabet.points();
        int cheapest = 0;
        for (int point = 0; point < pointCosts.length; point++) {
            double missRe = re - points[2 * point];
            double missIm = im - points[2 * point + 1];
            double along = re * missIm - im * missRe;
            pointCosts[point] = (missRe * missRe + missIm * missIm - explained * along * along) * precision
                    + costs.priorCost(lane, position, alphabet.label(point));
            cheapest = pointCosts[point] < pointCosts[cheapest] ? point : cheapest;
        }
        return cheapest;
    }
}
