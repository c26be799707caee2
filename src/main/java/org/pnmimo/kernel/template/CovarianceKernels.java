package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.SINGLE;
import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.sqrt;
import static org.pnmimo.kernel.Lane.usually;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/**
 * Checks and factors a covariance in each lane, by the rules that a link applies to its own. A lane that fails has its
 * {@code valid} set to 0, and gets a harmless factor.
 */
@Lanewise(single = true, wide = true)
public class CovarianceKernels {
    /** Relative to the matrix: one that was saved in single precision must pass. */
    static final double TOLERANCE = 1e-6;
    /** What is left of a variance, relative to itself, below which it is rounding error. */
    static final double EXHAUSTED = SINGLE ? 1e-4 : 1e-13;

    static final double LARGEST_RAD2 = Math.nextUp(1e6);

    CovarianceKernels() {}

    /**
     * Makes the upper triangle of Q the mean of both, and writes how far from zero rounding can leave an entry, and the
     * floor of each pivot.
     */
    public void symmetrise(Matrix q, Matrix slack, Matrix floors, Matrix valid) {
        double largest = 0;
        double gap = 0;
        double sound = valid.get(0);
        for (int i = 0; i < q.rows; i++) {
            floors.set(i, EXHAUSTED * abs(q.get(i, i)));
            for (int j = i; j < q.rows; j++) {
                double upper = q.get(i, j);
                double lower = q.get(j, i);
                sound = abs(upper) < LARGEST_RAD2 && abs(lower) < LARGEST_RAD2 ? sound : 0;
                largest = max(abs(upper), largest);
                gap = max(abs(upper - lower), gap);
                q.set(i, j, 0.5 * (upper + lower));
            }
        }
        slack.set(0, q.rows * TOLERANCE * largest);
        valid.set(0, gap <= TOLERANCE * largest ? sound : 0);
    }

    /**
     * One step of Cholesky with pivoting: moves the largest variance that is left in {@code rest} to a row of Lᵀ. Past a
     * lane's rank the row is zero. Blends pick each lane's own pivot, so nothing moves.
     */
    public void extractRow(Matrix rest, Matrix floors, Matrix root, int row) {
        int size = rest.rows;
        double pivot = 0;
        double chosen = -1;
        for (int i = 0; i < size; i++) {
            double variance = rest.get(i, i);
            boolean better = variance > floors.get(i) && variance > pivot;
            pivot = better ? variance : pivot;
            chosen = better ? i : chosen;
        }
        double scale = sqrt(pivot);
        double inverse = chosen >= 0 ? 1 / scale : 0;
        for (int i = 0; i < size; i++) {
            double entry = 0;
            for (int k = 0; k < size; k++) {
                entry = chosen == k ? rest.get(Math.min(i, k), Math.max(i, k)) : entry;
            }
            // No entry of a true factor exceeds the pivot's root; rounding noise must not either.
            double raised = max(entry * inverse, -scale);
            root.set(row, i, min(raised, scale));
            floors.set(i, chosen == i ? INFINITY : floors.get(i));
        }
        for (int i = 0; i < size; i++) {
            double weight = -root.get(row, i);
            for (int j = i; j < size; j++) {
                rest.set(i, j, fma(weight, root.get(row, j), rest.get(i, j)));
            }
        }
    }

    /** A positive semi-definite Q leaves nothing behind. Also writes the mean transmit and receive variances. */
    public void checkRoot(Matrix rest, Matrix slack, int streams, Matrix root, Matrix variances, Matrix valid) {
        int size = rest.rows;
        double sound = valid.get(0);
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                sound = abs(rest.get(i, j)) <= slack.get(0) ? sound : 0;
            }
        }
        valid.set(0, sound);
        variances.set(0, 0);
        variances.set(1, 0);
        for (int j = 0; j < size; j++) {
            double variance = 0;
            for (int i = 0; i < size; i++) {
                double entry = sound > 0 ? root.get(i, j) : 0;
                root.set(i, j, entry);
                variance = fma(entry, entry, variance);
            }
            int side = j < streams ? 0 : 1;
            int antennas = j < streams ? streams : size - streams;
            variances.set(side, variances.get(side) + variance / antennas);
        }
    }

    /** Scales a complex S to a mean variance of 1, writes what that mean was, and checks that S is Hermitian. */
    public void normalise(Matrix s, Matrix mean, Matrix valid) {
        usualSquare(s);
        double trace = 0;
        for (int i = 0; i < s.rows; i++) {
            trace += s.get(i, 2 * i);
        }
        mean.set(0, trace / s.rows);
        double weight = s.rows / trace;
        double sound = trace > (SINGLE ? TINY : 0) ? valid.get(0) : 0;
        for (int i = 0; i < s.rows; i++) {
            for (int j = 0; j <= i; j++) {
                double re = weight * s.get(i, 2 * j);
                double im = weight * s.get(i, 2 * j + 1);
                double mirrorRe = weight * s.get(j, 2 * i);
                double mirrorIm = weight * s.get(j, 2 * i + 1);
                double gapRe = re - mirrorRe;
                double gapIm = im + mirrorIm;
                sound = fma(gapRe, gapRe, gapIm * gapIm) < TOLERANCE * TOLERANCE ? sound : 0;
                s.set(j, 2 * i, mirrorRe);
                s.set(j, 2 * i + 1, mirrorIm);
                s.set(i, 2 * j, re);
                s.set(i, 2 * j + 1, im);
            }
        }
        valid.set(0, sound);
    }

    /**
     * s = noise·s + energy·diag(Σ<sub>k</sub> e<sub>rk</sub>), for the channel's error variances e. Writes the mean of
     * what they add.
     */
    public void addChannelErrors(Matrix errors, double energy, Matrix noise, Matrix s, Matrix added, Matrix valid) {
        double sound = valid.get(0);
        double total = 0;
        for (int i = 0; i < errors.rows; i++) {
            double sum = 0;
            for (int k = 0; k < errors.columns; k++) {
                double error = errors.get(i, k);
                sound = error >= 0 && error < INFINITY ? sound : 0;
                sum += error;
            }
            for (int j = 0; j < s.columns; j++) {
                s.set(i, j, noise.get(0) * s.get(i, j));
            }
            s.set(i, 2 * i, fma(energy, sum, s.get(i, 2 * i)));
            total += sum;
        }
        added.set(0, energy * total / errors.rows);
        valid.set(0, sound);
    }

    /** The complex lower triangular C with C·Cᴴ = S, for a positive definite S. A lane that is not valid gets I. Also writes 1 over the least pivot. */
    public void factorNoise(Matrix s, Matrix c, Matrix amplification, Matrix valid) {
        usually(c.columns, 2 * usualSquare(s));
        double sound = valid.get(0);
        double weakest = 1;
        for (int i = 0; i < s.rows; i++) {
            double square = s.get(i, 2 * i);
            double floor = EXHAUSTED * abs(square);
            for (int j = 0; j < i; j++) {
                double re = s.get(i, 2 * j);
                double im = s.get(i, 2 * j + 1);
                for (int k = 0; k < 2 * j; k += 2) {
                    re -= fma(c.get(i, k), c.get(j, k), c.get(i, k + 1) * c.get(j, k + 1));
                    im -= fma(c.get(i, k + 1), c.get(j, k), -c.get(i, k) * c.get(j, k + 1));
                }
                re *= 1 / c.get(j, 2 * j);
                im *= 1 / c.get(j, 2 * j);
                c.set(i, 2 * j, re);
                c.set(i, 2 * j + 1, im);
                square -= fma(re, re, im * im);
            }
            sound = square > floor ? sound : 0;
            weakest = min(square, weakest);
            c.set(i, 2 * i, sqrt(square));
        }
        amplification.set(0, sound > 0 ? 1 / weakest : 1);
        valid.set(0, sound);
        for (int i = 0; i < s.rows; i++) {
            for (int j = 0; j <= 2 * i; j++) {
                int identity = j == 2 * i ? 1 : 0;
                c.set(i, j, sound > 0 ? c.get(i, j) : identity);
            }
        }
    }

    /** out = C⁻¹a, for a complex lower triangular C. The two may be one. */
    public void whiten(Matrix c, Matrix a, Matrix out) {
        int n = usualSquare(c);
        usually(a.rows, n);
        usually(out.columns, usually(a.columns, 2, 2 * n));
        for (int i = 0; i < a.rows; i++) {
            double inverse = 1 / c.get(i, 2 * i);
            for (int j = 0; j < a.columns; j += 2) {
                double re = a.get(i, j);
                double im = a.get(i, j + 1);
                for (int k = 0; k < i; k++) {
                    double minusRe = -c.get(i, 2 * k);
                    double cIm = c.get(i, 2 * k + 1);
                    double knownRe = out.get(k, j);
                    double knownIm = out.get(k, j + 1);
                    re = fma(cIm, knownIm, fma(minusRe, knownRe, re));
                    im = fma(-cIm, knownRe, fma(minusRe, knownIm, im));
                }
                out.set(i, j, re * inverse);
                out.set(i, j + 1, im * inverse);
            }
        }
    }

    /**
     * Writes what phases of the given mean variances add to the noise for each unit of ‖H‖²: within the span of H to
     * first order, and then in the second-order terms that f̂ drops.
     */
    public void interferencePerEnergy(
            Matrix variances, double energy, int span, int antennas, Matrix first, Matrix second) {
        double transmit = variances.get(0);
        double receive = variances.get(1);
        first.set(0, energy * (transmit + receive * span / antennas));
        second.set(0, 1.5 * energy * (transmit * transmit / span + receive * receive / antennas));
    }

    /** For a complex matrix with a row and a column for each antenna. Returns their number. */
    private static int usualSquare(Matrix a) {
        int n = usually(a.rows, 2, 4);
        usually(a.columns, 2 * n);
        return n;
    }
}
