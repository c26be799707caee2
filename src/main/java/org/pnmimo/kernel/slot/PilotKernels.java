package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.sqrt;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/** Takes an OFDM symbol into each lane, and sums what its known symbols tell before anything is decided. */
@Lanewise(single = true)
public class PilotKernels {
    // In a survey: the energy of y, the places that are live, those with a pilot, and then the Hermitian Σ xᴴx.
    public static final int ENERGY = 0;
    public static final int LIVE = 1;
    public static final int PILOTED = 2;
    public static final int GRAM = 3;

    /** Pilots are of about the size of the data. */
    static final double LARGEST_PILOT = 1e4;

    /** The mean of an unsure symbol follows the H that it was found with, so its doubt counts this many times. */
    static final double CAUTION = 2;
    /** It also follows the noise, which makes H too large by about the noise over the signal. That ratio adds this many. */
    static final double CAUTION_PER_NOISE = 80;
    /** Beyond this ratio, few symbols have a belief at all. */
    static final double MOST_NOISE = 0.1;

    PilotKernels() {}

    /**
     * Sorts the symbols into known and unknown ones, from the pilots among the beliefs and {@code marks} numbers of the mask
     * for each place. A place with a number that is not finite counts as unknown and unheard, and so does a lane whose first
     * place is not live.
     */
    public void admit(SymbolTile tile, Matrix mask, int marks, int count) {
        int nt = tile.shape.streams;
        double inUse = tile.live.get(0);
        for (int k = 0; k < count; k++) {
            double live = inUse;
            for (int i = 2 * k * nt; i < 2 * (k + 1) * nt; i++) {
                live = abs(tile.beliefs.get(i)) < LARGEST_PILOT ? live : 0;
            }
            tile.live.set(k, live);
            for (int t = 0; t < nt; t++) {
                int at = 2 * (k * nt + t);
                double marked = marks == 0 ? 0 : abs(mask.get(k * marks + Math.min(t, marks - 1)));
                tile.doubts.set(
                        k * nt + t, marked + abs(tile.beliefs.get(at)) + abs(tile.beliefs.get(at + 1)) > 0 ? 0 : 1);
            }
        }
    }

    /** Scales y, drops the places at which it is then beyond a limit, and starts with nothing known of the phases. */
    public void screen(SymbolTile tile, double scale, double limit, int count) {
        int nt = tile.shape.streams;
        int nr = tile.shape.antennas;
        for (int k = 0; k < count; k++) {
            double live = tile.live.get(k);
            for (int i = 2 * k * nr; i < 2 * (k + 1) * nr; i++) {
                live = abs(scale * tile.heard.get(i)) < limit ? live : 0;
            }
            tile.live.set(k, live);
            for (int i = 2 * k * nr; i < 2 * (k + 1) * nr; i++) {
                tile.heard.set(i, live > 0 ? scale * tile.heard.get(i) : 0);
                tile.pulls.set(i, 0);
            }
            for (int i = 2 * k * nt; i < 2 * (k + 1) * nt; i++) {
                double belief = live > 0 ? tile.beliefs.get(i) : 0;
                tile.beliefs.set(i, belief);
                tile.means.set(i, belief);
                tile.sent.set(i, belief);
                tile.streamPulls.set(i, 0);
            }
            for (int i = k * nt; i < (k + 1) * nt; i++) {
                tile.doubts.set(i, live > 0 ? tile.doubts.get(i) : 1);
            }
        }
    }

    /** Writes the survey, and for each stream the energy that its beliefs expect. */
    public void survey(SymbolTile tile, int count, Matrix sums) {
        int nt = tile.shape.streams;
        int nr = tile.shape.antennas;
        for (int i = 0; i < GRAM + nt * nt; i++) {
            sums.set(i, 0);
        }
        for (int t = 0; t < nt; t++) {
            tile.energies.set(t, 0);
        }
        for (int k = 0; k < count; k++) {
            double energy = 0;
            for (int i = 2 * k * nr; i < 2 * (k + 1) * nr; i++) {
                energy = fma(tile.heard.get(i), tile.heard.get(i), energy);
            }
            double live = tile.live.get(k);
            double known = 0;
            for (int t = 0; t < nt; t++) {
                double re = tile.beliefs.get(2 * (k * nt + t));
                double im = tile.beliefs.get(2 * (k * nt + t) + 1);
                double own = fma(re, re, im * im);
                known += own;
                tile.energies.set(t, fma(live, own + tile.doubts.get(k * nt + t), tile.energies.get(t)));
            }
            sums.set(ENERGY, sums.get(ENERGY) + energy);
            sums.set(LIVE, sums.get(LIVE) + live);
            sums.set(PILOTED, sums.get(PILOTED) + (known > 0 ? 1 : 0));
            if (any(known > 0)) {
                addOuter(tile.beliefs, 2 * k * nt, nt, sums, GRAM);
            }
        }
    }

    /**
     * Sums over the places with a pilot, each weighed against the unknown streams that it carries: the weights and w·|y|²,
     * the Hermitian w·(H·diag x)ᴴ(H·diag x), and w·(H<sub>rt</sub>x<sub>t</sub>)*·y<sub>r</sub> for each antenna and stream.
     */
    public void correlate(SymbolTile tile, Matrix channel, int bases, int count, Matrix sums) {
        int nt = tile.shape.streams;
        int nr = tile.shape.antennas;
        int products = 2 + nt * nt;
        for (int i = 0; i < products + 2 * nr * nt; i++) {
            sums.set(i, 0);
        }
        for (int k = 0; k < count; k++) {
            double known = believed(tile, k, nt);
            if (any(known > 0)) {
                double weight = known > 0 ? 1 / (tile.noise.get(SymbolTile.LEVEL) + unknownPower(tile, k, nt)) : 0;
                PlaceAlgebra.loadChannel(tile, channel, bases, k, nt, nr);
                double energy = 0;
                for (int r = 0; r < nr; r++) {
                    double re = weight * tile.heard.get(2 * (k * nr + r));
                    double im = weight * tile.heard.get(2 * (k * nr + r) + 1);
                    energy = Products.dot(
                            re, im, tile.heard.get(2 * (k * nr + r)), tile.heard.get(2 * (k * nr + r) + 1), energy);
                    for (int t = 0; t < nt; t++) {
                        int at = 2 * (r * nt + t);
                        FourierKernels.setTurned(
                                tile.h,
                                at,
                                tile.h.get(at),
                                tile.h.get(at + 1),
                                tile.beliefs.get(2 * (k * nt + t)),
                                tile.beliefs.get(2 * (k * nt + t) + 1));
                        sums.set(
                                products + at,
                                Products.dot(tile.h.get(at), tile.h.get(at + 1), re, im, sums.get(products + at)));
                        sums.set(
                                products + at + 1,
                                Products.cross(
                                        tile.h.get(at), tile.h.get(at + 1), re, im, sums.get(products + at + 1)));
                    }
                }
                PlaceAlgebra.formGram(tile, weight, nt, nr);
                for (int i = 0; i < nt * nt; i++) {
                    sums.set(2 + i, sums.get(2 + i) + tile.gram.get(i));
                }
                sums.set(0, sums.get(0) + weight);
                sums.set(1, sums.get(1) + energy);
            }
        }
    }

    /** For each stream: the sum of its unknown symbols' means to the fourth power, complex, and of their squared sizes. */
    public void fourthPowers(SymbolTile tile, int count, Matrix sums) {
        int nt = tile.shape.streams;
        for (int t = 0; t < nt; t++) {
            double sumRe = 0;
            double sumIm = 0;
            double energy = 0;
            for (int k = 0; k < count; k++) {
                double re = tile.doubts.get(k * nt + t) > 0 ? tile.means.get(2 * (k * nt + t)) : 0;
                double im = tile.doubts.get(k * nt + t) > 0 ? tile.means.get(2 * (k * nt + t) + 1) : 0;
                double squareRe = fma(re, re, -im * im);
                double squareIm = 2 * re * im;
                double size = fma(squareRe, squareRe, squareIm * squareIm);
                sumRe = Products.re(squareRe, squareIm, squareRe, squareIm, sumRe);
                sumIm = Products.im(squareRe, squareIm, squareRe, squareIm, sumIm);
                energy = fma(size, size, energy);
            }
            sums.set(3 * t, sumRe);
            sums.set(3 * t + 1, sumIm);
            sums.set(3 * t + 2, energy);
        }
    }

    /**
     * Writes each symbol's terms of the normal equations of H, for some subcarriers: the Hermitian w·xᴴx, and then w·xᴴy for
     * each antenna. Here x has a column for every stream and function of time, of which the first {@code active} count.
     * An infinite level of noise leaves a symbol out.
     */
    public void products(SymbolTile tile, int bases, int active, int from, int to, Matrix out) {
        int nt = PlaceAlgebra.streams(tile.shape);
        int nr = PlaceAlgebra.antennas(tile.shape);
        int columns = nt * bases;
        double level = tile.noise.get(SymbolTile.LEVEL);
        double signal = 0;
        for (int t = 0; t < nt; t++) {
            signal += tile.gains.get(t);
        }
        double caution = fma(CAUTION_PER_NOISE, min(level / signal, MOST_NOISE), CAUTION);
        for (int k = from; k < to; k++) {
            int first = (k - from) * columns * (columns + 2 * nr);
            double root = (believed(tile, k, nt) > 0 ? 1 : 0) / sqrt(fma(caution, unknownPower(tile, k, nt), level));
            for (int b = 0; b < bases; b++) {
                double weight = b < active ? root * tile.bases.get(b) : 0;
                for (int i = 0; i < 2 * nt; i++) {
                    tile.x.set(2 * nt * b + i, weight * tile.sent.get(2 * k * nt + i));
                }
            }
            for (int j = 0; j < columns; j++) {
                double re = tile.x.get(2 * j);
                double im = tile.x.get(2 * j + 1);
                for (int i = 0; i <= j; i++) {
                    out.set(
                            first + i * columns + j,
                            Products.cross(re, im, tile.x.get(2 * i), tile.x.get(2 * i + 1), 0));
                    out.set(first + j * columns + i, Products.dot(re, im, tile.x.get(2 * i), tile.x.get(2 * i + 1), 0));
                }
                for (int r = 0; r < nr; r++) {
                    int at = first + columns * (columns + 2 * r) + 2 * j;
                    double heardRe = tile.heard.get(2 * (k * nr + r));
                    double heardIm = tile.heard.get(2 * (k * nr + r) + 1);
                    out.set(at, Products.dot(root * re, root * im, heardRe, heardIm, 0));
                    out.set(at + 1, Products.cross(root * re, root * im, heardRe, heardIm, 0));
                }
            }
        }
    }

    /** 0 at a place of which nothing is known or decided. */
    static double believed(SymbolTile tile, int k, int nt) {
        double size = 0;
        for (int i = 0; i < 2 * nt; i++) {
            size += abs(tile.beliefs.get(2 * k * nt + i));
        }
        return size;
    }

    /** What the doubts about a place's symbols add at an antenna. */
    static double unknownPower(SymbolTile tile, int k, int nt) {
        double power = 0;
        for (int t = 0; t < nt; t++) {
            power = fma(tile.doubts.get(k * nt + t), tile.gains.get(t), power);
        }
        return power;
    }

    static void addOuter(Matrix x, int from, int size, Matrix hermitian, int at) {
        for (int t = 0; t < size; t++) {
            double re = x.get(from + 2 * t);
            double im = x.get(from + 2 * t + 1);
            for (int u = 0; u < t; u++) {
                int place = at + u * size + t;
                hermitian.set(
                        place,
                        Products.cross(re, im, x.get(from + 2 * u), x.get(from + 2 * u + 1), hermitian.get(place)));
            }
            for (int u = 0; u <= t; u++) {
                int place = at + t * size + u;
                hermitian.set(
                        place,
                        Products.dot(re, im, x.get(from + 2 * u), x.get(from + 2 * u + 1), hermitian.get(place)));
            }
        }
    }
}
