package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.natively;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/**
 * The fit of H as taps with learnt powers, with a receive antenna in each lane, as {@link TapState} lays it out. Sums over
 * symbols and over antennas go one by one, in their order, so that the number of lanes never shows.
 */
@Lanewise(single = true)
public class TapKernels {
    /** No tap's prior variance is below this share of what noise alone would put there. */
    static final double LEAST_POWER = 1e-3;

    /** Keeps the equations positive definite in floats. */
    static final double RIDGE = 1e-6;

    TapKernels() {}

    public void clear(Matrix numbers, int count) {
        for (int i = 0; i < count; i++) {
            numbers.set(i, 0);
        }
    }

    /** Whether all numbers are finite, and far from overflow. */
    public boolean isModerate(Matrix numbers, int count) {
        double size = 0;
        for (int i = 0; i < count; i++) {
            size = abs(numbers.get(i)) < 1e6 ? size : 1;
        }
        return !any(size > 0);
    }

    /** Adds the products of the symbols in some lanes to the normal equations of some subcarriers. */
    public void accumulate(
            TapState state,
            Matrix matched,
            int columns,
            Matrix products,
            int firstLane,
            int endLane,
            int from,
            int to) {
        SlotShape shape = state.shape;
        int square = columns * columns;
        for (int k = from; k < to; k++) {
            int first = (k - from) * (square + 2 * columns * shape.antennas);
            for (int i = 0; i < square; i++) {
                double sum = state.normal.get(k * padded(columns) + i);
                for (int lane = firstLane; lane < endLane; lane++) {
                    sum += products.at(lane, first + i);
                }
                state.normal.set(k * padded(columns) + i, sum);
            }
            for (int r = 0; r < shape.antennas; r++) {
                boolean own = state.laneNumbers.get(0) == (r & ((1 << shape.laneShift) - 1));
                int at = 2 * columns * (k * shape.antennaGroups + (r >> shape.laneShift));
                int term = first + square + 2 * columns * r;
                for (int i = 0; i < 2 * columns; i += 2) {
                    double re = matched.get(at + i);
                    double im = matched.get(at + i + 1);
                    for (int lane = firstLane; lane < endLane; lane++) {
                        re += products.at(lane, term + i);
                        im += products.at(lane, term + i + 1);
                    }
                    matched.set(at + i, own ? re : matched.get(at + i));
                    matched.set(at + i + 1, own ? im : matched.get(at + i + 1));
                }
            }
        }
    }

    /** Makes the normal equations of an H that is observed directly, with a weight. */
    public void observe(TapState state, Matrix given, Matrix matched, int columns, int count, double weight) {
        for (int k = 0; k < count; k++) {
            for (int t = 0; t < state.shape.streams; t++) {
                state.normal.set(k * padded(columns) + t * columns + t, weight);
            }
        }
        for (int i = 0; i < 2 * count * columns * state.shape.antennaGroups; i++) {
            matched.set(i, weight * given.get(i));
        }
    }

    /** out = normal·grid, on each subcarrier. */
    public void multiply(SlotShape shape, Matrix normal, Matrix grid, Matrix out, int columns, int count) {
        int size = natively(columns, 2, 4);
        int groups = shape.antennaGroups;
        for (int k = 0; k < count; k++) {
            int first = k * padded(size);
            for (int at = 2 * size * k * groups; at < 2 * size * (k + 1) * groups; at += 2 * size) {
                for (int j = 0; j < size; j++) {
                    double re = normal.get(first + j * size + j) * grid.get(at + 2 * j);
                    double im = normal.get(first + j * size + j) * grid.get(at + 2 * j + 1);
                    for (int i = 0; i < j; i++) {
                        double aRe = normal.get(first + j * size + i);
                        double aIm = normal.get(first + i * size + j);
                        re = Products.re(aRe, aIm, grid.get(at + 2 * i), grid.get(at + 2 * i + 1), re);
                        im = Products.im(aRe, aIm, grid.get(at + 2 * i), grid.get(at + 2 * i + 1), im);
                    }
                    for (int i = j + 1; i < size; i++) {
                        double aRe = normal.get(first + i * size + j);
                        double aIm = normal.get(first + j * size + i);
                        re = Products.dot(aRe, aIm, grid.get(at + 2 * i), grid.get(at + 2 * i + 1), re);
                        im = Products.cross(aRe, aIm, grid.get(at + 2 * i), grid.get(at + 2 * i + 1), im);
                    }
                    out.set(at + 2 * j, re);
                    out.set(at + 2 * j + 1, im);
                }
            }
        }
    }

    /** target += scale·source. */
    public void add(Matrix source, double scale, Matrix target, int count) {
        for (int i = 0; i < count; i++) {
            target.set(i, fma(scale, source.get(i), target.get(i)));
        }
    }

    /** target += sign·length·source, for some rows of columns, with the length of each group's last step. */
    public void step(TapState state, Matrix source, double sign, Matrix target, int columns, int from, int to) {
        int groups = state.shape.antennaGroups;
        for (int g = 0; g < groups; g++) {
            double length = sign * state.scalars.get(2 * g + 1);
            for (int at = 2 * columns * (from * groups + g);
                    at < 2 * columns * groups * to;
                    at += 2 * columns * groups) {
                for (int i = at; i < at + 2 * columns; i++) {
                    target.set(i, fma(length, source.get(i), target.get(i)));
                }
            }
        }
    }

    /**
     * The best step along the part of a given H that no taps explain, given its product with the normal matrix. What is kept
     * of that part stays within all and nothing.
     */
    public void searchAlong(
            TapState state, Matrix rough, Matrix pushed, Matrix residual, Matrix kept, int columns, int count) {
        int groups = state.shape.antennaGroups;
        for (int g = 0; g < groups; g++) {
            double slope = 0;
            double curvature = TINY;
            for (int at = 2 * columns * g; at < 2 * columns * groups * count; at += 2 * columns * groups) {
                for (int i = at; i < at + 2 * columns; i++) {
                    slope = fma(rough.get(i), residual.get(i), slope);
                    curvature = fma(rough.get(i), pushed.get(i), curvature);
                }
            }
            double share = min(max(kept.get(g) + slope / curvature, 0), 1);
            state.scalars.set(2 * g + 1, share - kept.get(g));
            kept.set(g, share);
        }
    }

    /** Tapers a grid towards the edges of the band, where a bin times the scale is ±1. Sums each column's weights. */
    public void taper(TapState state, Matrix grid, Matrix out, int columns, int[] bins, int count, double scale) {
        int width = 2 * columns * state.shape.antennaGroups;
        for (int i = 0; i < TapState.SUMS * columns; i++) {
            state.sums.set(i, 0);
        }
        for (int k = 0; k < count; k++) {
            double place = scale * bins[k];
            double root = fma(-place, place, 1);
            double taper = root * root;
            for (int i = k * width; i < (k + 1) * width; i++) {
                out.set(i, taper * grid.get(i));
            }
            for (int j = 0; j < columns; j++) {
                double weight = state.normal.get(k * padded(columns) + j * columns + j);
                int at = TapState.SUMS * j;
                state.sums.set(at + TapState.WEIGHT, state.sums.get(at + TapState.WEIGHT) + weight);
                state.sums.set(at + TapState.TAPERED, fma(taper, weight, state.sums.get(at + TapState.TAPERED)));
                state.sums.set(
                        at + TapState.TAPERED_TWICE,
                        fma(taper * taper, weight, state.sums.get(at + TapState.TAPERED_TWICE)));
            }
        }
    }

    /**
     * Turns the pushed taps, which are those of the tapered residual, into what the data alone say of each tap. The band fills
     * a share of the FFT.
     */
    public void unshrink(TapState state, int columns, int taps, double fill) {
        int groups = state.shape.antennaGroups;
        for (int j = 0; j < columns; j++) {
            double scale = fill / (state.sums.get(TapState.SUMS * j + TapState.TAPERED) + 1);
            for (int at = 2 * j; at < 2 * columns * groups * taps; at += 2 * columns) {
                state.pushed.set(at, fma(scale, state.pushed.get(at), state.taps.get(at)));
                state.pushed.set(at + 1, fma(scale, state.pushed.get(at + 1), state.taps.get(at + 1)));
            }
        }
    }

    /**
     * Learns the prior variances from those taps: one profile over the delays, which is their power above the noise's, times
     * a power for each column. The profile keeps only what stands out by a margin.
     */
    public void learnPowers(TapState state, int columns, int taps, double fill, double margin) {
        SlotShape shape = state.shape;
        for (int d = 0; d < taps; d++) {
            for (int j = 0; j < columns; j++) {
                double power = 0;
                for (int r = 0; r < shape.antennas; r++) {
                    int lane = r & ((1 << shape.laneShift) - 1);
                    int at = 2 * ((d * shape.antennaGroups + (r >> shape.laneShift)) * columns + j);
                    double re = state.pushed.at(lane, at);
                    double im = state.pushed.at(lane, at + 1);
                    power = Products.dot(re, im, re, im, power);
                }
                state.variances.set(d * columns + j, power / shape.antennas);
            }
        }
        double total = TINY;
        for (int d = 0; d < taps; d++) {
            double power = 0;
            double floor = 0;
            for (int t = 0; t < shape.streams; t++) {
                double sides = state.variances.get(Math.max(d - 1, 0) * columns + t)
                        + state.variances.get(Math.min(d + 1, taps - 1) * columns + t);
                power += fma(0.125, sides, 0.75 * state.variances.get(d * columns + t));
                floor += noiseInTap(state, t, fill);
            }
            double excess = max(fma(-margin, floor, power), 0);
            state.profile.set(d, excess);
            state.profile.set(taps, floor);
            total += excess;
        }
        for (int j = 0; j < columns; j++) {
            double floor = noiseInTap(state, j, fill);
            double power = 0;
            for (int d = 0; d < taps; d++) {
                power += state.profile.get(d) > 0 ? state.variances.get(d * columns + j) - floor : 0;
            }
            double scale = max(power, 0) / (total * fill);
            double information = state.sums.get(TapState.SUMS * j + TapState.WEIGHT) / fill;
            double error = 0;
            for (int d = 0; d < taps; d++) {
                double precision =
                        fma(RIDGE, information, 1 / fma(scale, state.profile.get(d), fma(LEAST_POWER, floor, 1e-15)));
                double variance = 1 / (information + precision);
                state.precisions.set(d * columns + j, precision);
                state.variances.set(d * columns + j, variance);
                error += variance;
            }
            state.sums.set(TapState.SUMS * j + TapState.ERROR, error);
        }
    }

    /** Starts conjugate gradients: the prior's pull joins the data's in the residual. */
    public void begin(TapState state, int columns, int taps) {
        int groups = state.shape.antennaGroups;
        for (int g = 0; g < groups; g++) {
            state.scalars.set(2 * g, 1);
            for (int d = 0; d < taps; d++) {
                int at = 2 * columns * (d * groups + g);
                for (int i = 0; i < 2 * columns; i++) {
                    double precision = state.precisions.get(d * columns + (i >> 1));
                    state.residual.set(at + i, fma(-precision, state.taps.get(at + i), state.residual.get(at + i)));
                    state.direction.set(at + i, 0);
                    state.change.set(at + i, 0);
                }
            }
        }
    }

    /** The next direction. */
    public void aim(TapState state, int columns, int from, int to) {
        int groups = state.shape.antennaGroups;
        for (int g = 0; g < groups; g++) {
            double energy = TINY;
            for (int d = from; d < to; d++) {
                int at = 2 * columns * (d * groups + g);
                double part = 0;
                for (int i = 0; i < 2 * columns; i++) {
                    double rest = state.residual.get(at + i);
                    part = fma(rest * state.variances.get(d * columns + (i >> 1)), rest, part);
                }
                energy += part;
            }
            double memory = energy / state.scalars.get(2 * g);
            state.scalars.set(2 * g, energy);
            for (int d = from; d < to; d++) {
                int at = 2 * columns * (d * groups + g);
                for (int i = 0; i < 2 * columns; i++) {
                    double variance = state.variances.get(d * columns + (i >> 1));
                    state.direction.set(
                            at + i, fma(variance, state.residual.get(at + i), memory * state.direction.get(at + i)));
                }
            }
        }
    }

    /** Adds the prior's part to the direction's effect, which is pushed, and finds the length of the step. */
    public void measureStep(TapState state, int columns, int from, int to) {
        int groups = state.shape.antennaGroups;
        for (int g = 0; g < groups; g++) {
            double curvature = TINY;
            for (int d = from; d < to; d++) {
                int at = 2 * columns * (d * groups + g);
                double part = 0;
                for (int i = 0; i < 2 * columns; i++) {
                    double direction = state.direction.get(at + i);
                    double pushed =
                            fma(state.precisions.get(d * columns + (i >> 1)), direction, state.pushed.get(at + i));
                    state.pushed.set(at + i, pushed);
                    part = fma(direction, pushed, part);
                }
                curvature += part;
            }
            state.scalars.set(2 * g + 1, curvature > TINY ? state.scalars.get(2 * g) / curvature : 0);
        }
    }

    /**
     * For each group and stream, the complex sum of H<sub>k</sub>*·H<sub>k+lag</sub> over every so many subcarriers, under the first function of
     * time.
     */
    public void correlate(SlotShape shape, Matrix channel, int columns, int count, int lag, int stride, Matrix sums) {
        int width = 2 * columns * shape.antennaGroups;
        for (int g = 0; g < shape.antennaGroups; g++) {
            for (int t = 0; t < shape.streams; t++) {
                double re = 0;
                double im = 0;
                for (int at = 2 * (g * columns + t); at < (count - lag) * width; at += stride * width) {
                    int other = at + lag * width;
                    re = Products.dot(
                            channel.get(at), channel.get(at + 1), channel.get(other), channel.get(other + 1), re);
                    im = Products.cross(
                            channel.get(at), channel.get(at + 1), channel.get(other), channel.get(other + 1), im);
                }
                sums.set(2 * (g * shape.streams + t), re);
                sums.set(2 * (g * shape.streams + t) + 1, im);
            }
        }
    }

    /** Sums the functions of time with their weights, into the columns of the first. */
    public void combine(SlotShape shape, Matrix channel, int bases, double[] weights, int count, Matrix out) {
        int width = 2 * shape.streams;
        for (int at = 0; at < count * shape.antennaGroups * bases * width; at += bases * width) {
            for (int i = at; i < at + width; i++) {
                double sum = 0;
                for (int b = 0; b < bases; b++) {
                    sum = fma(weights[b], channel.get(i + b * width), sum);
                }
                out.set(i, sum);
            }
        }
    }

    /** The length of a subcarrier's normal matrix. */
    public static int padded(int columns) {
        return (columns * columns + 1) >> 1 << 1;
    }

    static double noiseInTap(TapState state, int column, double fill) {
        double scale = fill / (state.sums.get(TapState.SUMS * column + TapState.TAPERED) + 1);
        return scale * scale * state.sums.get(TapState.SUMS * column + TapState.TAPERED_TWICE);
    }
}
