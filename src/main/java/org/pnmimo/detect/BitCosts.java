package org.pnmimo.detect;

import java.util.Arrays;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.Setup;

/**
 * For each bit and each of its values, the least cost of a vector that has it. Half their difference is the max-log
 * LLR. A subtree matters only while it could lower one of these, so a single search finds them all.
 */
final class BitCosts implements Leaves {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Alphabet alphabet;
    private final int streams;
    private final int bits;

    // By lane, then by entry(position, bit, value).
    private final double[][] minima;
    private final double[][] priorCosts;

    /** By lane and position: the largest of its minima. */
    private final double[][] dearest;

    private final Shortlist cheapest;
    private double margin;
    private boolean hasPriors;

    BitCosts(Setup setup) {
        alphabet = setup.alphabet();
        streams = setup.streams();
        bits = alphabet.bits();
        minima = new double[setup.lanes()][2 * streams * bits];
        priorCosts = new double[setup.lanes()][2 * streams * bits];
        dearest = new double[setup.lanes()][streams];
        cheapest = new Shortlist(setup, 1);
    }

    /** Readies a tile, whose LLRs are exact up to {@code reach}. With priors, each must then be set. */
    void configure(double reach, boolean hasPriors) {
        margin = 2 * reach;
        this.hasPriors = hasPriors;
    }

    /** Sets a bit's prior, ln P(0)/P(1). The likelier value costs nothing. */
    void setPrior(int lane, int position, int bit, double llr) {
        priorCosts[lane][entry(position, bit, 0)] = 2 * Math.max(-llr, 0);
        priorCosts[lane][entry(position, bit, 1)] = 2 * Math.max(llr, 0);
    }

    /** ln P(0)/P(1) within the reach, or 0 if no vector was found. */
    double llr(int lane, int position, int bit) {
        double zero = minima[lane][entry(position, bit, 0)];
        double one = minima[lane][entry(position, bit, 1)];
        return zero == one ? 0 : Math.clamp(one - zero, -margin, margin) / 2;
    }

    void writeBest(Matrix out) {
        cheapest.writeBest(out);
    }

    @Override
    public void clear() {
        cheapest.clear();
        for (int lane = 0; lane < minima.length; lane++) {
            Arrays.fill(minima[lane], INFINITY);
            Arrays.fill(dearest[lane], INFINITY);
        }
    }

    @Override
    public void accept(int lane, Matrix path, double cost) {
        cheapest.accept(lane, path, cost);
        for (int position = 0; position < streams; position++) {
            if (lower(lane, position, alphabet.label(path, lane, position), cost)) {
                double largest = 0;
                for (int i = entry(position, 0, 0); i < entry(position + 1, 0, 0); i++) {
                    largest = minima[lane][i] > largest ? minima[lane][i] : largest;
                }
                dearest[lane][position] = largest;
            }
        }
    }

    /** Notes that a vector of this cost has the label at the position, and tells whether that is news. */
    boolean lower(int lane, int position, int label, double cost) {
        boolean lowered = false;
        for (int bit = 0; bit < bits; bit++) {
            int entry = entryOf(position, bit, label);
            if (cost < minima[lane][entry]) {
                minima[lane][entry] = cost;
                lowered = true;
            }
        }
        return lowered;
    }

    @Override
    public double least(int lane) {
        return cheapest.least(lane);
    }

    @Override
    public double margin(int lane) {
        return margin;
    }

    @Override
    public double bound(int lane, Matrix path, int level) {
        double clipped = least(lane) + margin;
        double bound = 0;
        for (int position = 0; position < level && bound < clipped; position++) {
            bound = Math.max(bound, dearest[lane][position]);
        }
        for (int position = level; position < streams && bound < clipped; position++) {
            int label = alphabet.label(path, lane, position);
            for (int bit = 0; bit < bits; bit++) {
                bound = Math.max(bound, minima[lane][entryOf(position, bit, label)]);
            }
        }
        return Math.min(bound, clipped);
    }

    @Override
    public boolean steersInnerNodes() {
        return true;
    }

    @Override
    public double priorCost(int lane, Matrix path, int level) {
        return hasPriors ? priorCost(lane, level, alphabet.label(path, lane, level)) : 0;
    }

    double priorCost(int lane, int position, int label) {
        double cost = 0;
        for (int bit = 0; hasPriors && bit < bits; bit++) {
            cost += priorCosts[lane][entryOf(position, bit, label)];
        }
        return cost;
    }

    private int entryOf(int position, int bit, int label) {
        return entry(position, bit, label >> (bits - 1 - bit) & 1);
    }

    private int entry(int position, int bit, int value) {
        return 2 * (position * bits + bit) + value;
    }
}
