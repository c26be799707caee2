package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Admission;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.state.Streams;

/** The mean and covariance of the symbols under a Gaussian prior, in the real model. Only upper triangles are kept. */
@Lanewise(single = true)
public class PosteriorKernels {
    /** A phase's θ²/2 has an exponential tail, so it counts as Gaussian noise of this many times σ⁴. */
    public static final double TAIL = 4;

    /** Relative to the signal. Above this SNR, the inverse of a singular channel would have no digits left. */
    static final double LEAST_NOISE = 1e-10;

    /** Relative to a variance: keeps an overloaded link's covariance positive definite through rounding. */
    static final double LEAST_SHARE = 1e-7;

    // Limits for floats on the digits lost in the inverse, and on their product with the SNR.
    static final double WORST_SINGLE_CONDITIONING = 3e4;
    static final double WORST_SINGLE_PRODUCT = 1e10;

    PosteriorKernels() {}

    /** Takes the shared phases, and the variances of all, from each lane's own root of Q. */
    public void takeRoot(Matrix root, Matrix transmit, Matrix receive, Matrix receiveTail, FanState fan) {
        double squares = 0;
        for (int i = 0; i < root.columns; i++) {
            double variance = 0;
            for (int c = 0; c < root.rows; c++) {
                double entry = root.get(c, i);
                variance = fma(entry, entry, variance);
                if (i < fan.streams) {
                    transmit.set(i, 2 * c + 1, entry);
                } else {
                    receive.set(i - fan.streams, 2 * c + 1, entry);
                }
            }
            if (i < fan.streams) {
                fan.byStream.set(i, FanState.SHARED_PHASE, variance);
                fan.byStream.set(i, FanState.TAIL_PHASE, variance);
            } else {
                squares = fma(variance, variance, squares);
            }
        }
        receiveTail.set(0, squares * (1.0 / receive.rows));
    }

    /** out = [H | diag(y)·shared], where each column says how a phase moves the antennas' gains. */
    public void extend(Matrix h, Matrix y, Matrix shared, Matrix out) {
        for (int i = 0; i < h.rows; i++) {
            for (int k = 0; k < h.columns; k++) {
                out.set(i, k, h.get(i, k));
            }
            double re = y.get(2 * i);
            double im = y.get(2 * i + 1);
            for (int c = 0; c < shared.columns; c += 2) {
                out.set(i, h.columns + c, fma(re, shared.get(i, c), -im * shared.get(i, c + 1)));
                out.set(i, h.columns + c + 1, fma(im, shared.get(i, c), re * shared.get(i, c + 1)));
            }
        }
    }

    /** The noise, with the second-order terms of receive phases whose mean σ⁴ is given. */
    public void inflate(
            Matrix noise, Matrix receiveTail, Admission lanes, double symbolEnergy, int antennas, Matrix out) {
        double dropped = fma(
                TAIL * receiveTail.get(0),
                lanes.receivedEnergy().get(0),
                (LEAST_NOISE * symbolEnergy) * lanes.channelEnergy().get(0));
        out.set(0, fma(dropped * (1.0 / antennas), lanes.amplification().get(0), noise.get(0)));
    }

    /**
     * Sets up the normal equations, from the Gram matrix and the matched filter of the extended channel. A phase is real,
     * so it takes only the real part of its column.
     */
    public void setUp(Matrix gram, Matrix matched, double symbolEnergy, Matrix noise, FanState fan) {
        int n = usualSize(fan);
        usually(gram.columns, 2 * n);
        Matrix a = fan.covariance;
        for (int i = 0; i < a.rows; i++) {
            int row = i < 2 * n ? i : 2 * (i - n);
            double prior = noise.get(0) * (i < 2 * n ? 1 / symbolEnergy : 0.5);
            a.set(i, i, gram.get(row >> 1, row & ~1) + prior);
            fan.means.set(i, matched.get(row));
            for (int j = i + 1; j < a.rows; j++) {
                int column = j < 2 * n ? j : 2 * (j - n);
                double entry = gram.get(row >> 1, column ^ (row & 1));
                a.set(i, j, row >> 1 == column >> 1 ? 0 : (row & 1) < (column & 1) ? -entry : entry);
            }
        }
    }

    /** An antenna's own phase hides the part of its sample that lies across y. That leaves Hᴴy as it is. */
    public void discountReceivePhases(Matrix h, Matrix y, Matrix variances, Matrix noise, FanState fan) {
        int size = 2 * usualSize(fan);
        Matrix a = fan.covariance;
        double half = 0.5 * noise.get(0);
        for (int r = 0; r < h.rows; r++) {
            double re = y.get(2 * r);
            double im = y.get(2 * r + 1);
            double loss = variances.get(r) / fma(variances.get(r), fma(re, re, im * im), half);
            for (int k = 0; k < size; k += 2) {
                fan.column.set(k, fma(h.get(r, k + 1), re, -h.get(r, k) * im));
                fan.column.set(k + 1, fma(h.get(r, k), re, h.get(r, k + 1) * im));
            }
            for (int i = 0; i < size; i++) {
                double factor = loss * fan.column.get(i);
                for (int j = i; j < size; j++) {
                    a.set(i, j, fma(-factor, fan.column.get(j), a.get(i, j)));
                }
            }
        }
    }

    /** Solves the normal equations by the sweep operator, and leaves the covariance in their place. */
    public void solve(double symbolEnergy, Matrix noise, FanState fan) {
        int n = usualSize(fan);
        Matrix a = fan.covariance;
        Matrix m = fan.means;
        for (int k = 0; k < a.rows; k++) {
            // No pivot is below its prior's, but for rounding.
            double inverse = 1 / greater(a.get(k, k), noise.get(0) * (k < 2 * n ? 1 / symbolEnergy : 0.5));
            double known = m.get(k);
            for (int i = 0; i < a.rows; i++) {
                fan.column.set(i, a.get(Math.min(i, k), Math.max(i, k)));
            }
            for (int i = 0; i < a.rows; i++) {
                double factor = fan.column.get(i) * inverse;
                // What this writes to row and column k is overwritten.
                for (int j = i; j < a.rows; j++) {
                    a.set(i, j, fma(-factor, fan.column.get(j), a.get(i, j)));
                }
                m.set(i, fma(-factor, known, m.get(i)));
            }
            for (int i = 0; i < a.rows; i++) {
                a.set(Math.min(i, k), Math.max(i, k), fan.column.get(i) * inverse);
            }
            a.set(k, k, -inverse);
            m.set(k, known * inverse);
        }
        double scale = -0.5 * noise.get(0);
        for (int i = 0; i < a.rows; i++) {
            for (int j = i; j < a.rows; j++) {
                a.set(i, j, scale * a.get(i, j));
            }
        }
    }

    /** For floats: takes the mark from a lane whose inverse has lost too many digits. The Gram matrix is the complex one. */
    public void doubt(Matrix gram, Matrix noise, Admission lanes, double symbolEnergy, FanState fan) {
        double lost = 0;
        double variance = 1;
        for (int k = 0; k < fan.streams; k++) {
            double spread = fan.covariance.get(2 * k, 2 * k) + fan.covariance.get(2 * k + 1, 2 * k + 1);
            lost = fma(spread, gram.get(k, 2 * k), lost);
            variance = min(variance, spread);
        }
        double precision = 1 / noise.get(0);
        double energy = fma(
                lanes.channelEnergy().get(0),
                symbolEnergy,
                lanes.receivedEnergy().get(0));
        lost *= precision;
        boolean sound = variance > 0
                && lost < WORST_SINGLE_CONDITIONING
                && (lost + 1) * (energy * precision) * lanes.amplification().get(0) < WORST_SINGLE_PRODUCT;
        lanes.live().set(0, sound ? lanes.live().get(0) : 0);
    }

    /** Takes some streams to the coordinates of their own grid. */
    public void rescale(Streams streams, FanState fan) {
        Matrix s = fan.covariance;
        for (int i = 2 * streams.first(); i < 2 * streams.end(); i++) {
            fan.means.set(i, streams.ratio() * fan.means.get(i));
            s.set(i, i, streams.ratio() * s.get(i, i));
            for (int j = 0; j < s.rows; j++) {
                s.set(Math.min(i, j), Math.max(i, j), streams.ratio() * s.get(Math.min(i, j), Math.max(i, j)));
            }
        }
    }

    /**
     * Finds where each stream lies, and what the transmit phases add beyond their first order there: a shared one also turns
     * the stream's uncertainty, and any draws the symbol inwards by θ²/2.
     */
    public void locate(FanState fan) {
        Matrix facts = fan.byStream;
        for (int k = 0; k < fan.streams; k++) {
            double edge = facts.get(k, FanState.EDGE);
            double re = min(max(fan.means.get(2 * k), -edge), edge);
            double im = min(max(fan.means.get(2 * k + 1), -edge), edge);
            double ofRe = abs(fan.covariance.get(2 * k, 2 * k));
            double ofIm = abs(fan.covariance.get(2 * k + 1, 2 * k + 1));
            double tail = facts.get(k, FanState.TAIL_PHASE);
            double inwards = TAIL / 2 * tail * tail * fma(re, re, fma(im, im, ofRe + ofIm));
            double shared = facts.get(k, FanState.SHARED_PHASE);
            double prior = facts.get(k, FanState.PRIOR);
            facts.set(k, FanState.POINT, re);
            facts.set(k, FanState.POINT + 1, im);
            facts.set(
                    k,
                    FanState.ADDED,
                    fma(fma(shared, ofIm, inwards), max(fma(-prior, ofRe, 1), 0), LEAST_SHARE * ofRe));
            facts.set(
                    k,
                    FanState.ADDED + 1,
                    fma(fma(shared, ofRe, inwards), max(fma(-prior, ofIm, 1), 0), LEAST_SHARE * ofIm));
        }
    }

    /**
     * Takes a shared phase out of the symbols, at their points. Column {@code phase} of {@code shared} says how it moves each
     * stream's gain. One that the receiver does not share is beyond the posterior, and keeps its prior.
     */
    public void takeOutPhase(Matrix shared, int phase, FanState fan) {
        int size = 2 * usually(fan.streams, 2, 4);
        int own = size + phase;
        Matrix s = fan.covariance;
        Matrix moves = fan.column;
        for (int k = 0; k < fan.streams; k++) {
            double re = fan.byStream.get(k, FanState.POINT);
            double im = fan.byStream.get(k, FanState.POINT + 1);
            moves.set(2 * k, fma(re, shared.get(k, 2 * phase), -im * shared.get(k, 2 * phase + 1)));
            moves.set(2 * k + 1, fma(im, shared.get(k, 2 * phase), re * shared.get(k, 2 * phase + 1)));
        }
        if (own >= s.rows) {
            for (int i = 0; i < size; i++) {
                for (int j = i; j < size; j++) {
                    s.set(i, j, fma(moves.get(i), moves.get(j), s.get(i, j)));
                }
            }
            return;
        }
        for (int i = 0; i < size; i++) {
            moves.set(size + i, fma(-0.5 * s.get(own, own), moves.get(i), s.get(i, own)));
            fan.means.set(i, fma(-moves.get(i), fan.means.get(own), fan.means.get(i)));
        }
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                s.set(
                        i,
                        j,
                        fma(-moves.get(i), moves.get(size + j), fma(-moves.get(size + i), moves.get(j), s.get(i, j))));
            }
        }
        for (int later = own + 1; later < s.rows; later++) {
            for (int i = 0; i < size; i++) {
                s.set(i, later, fma(-moves.get(i), s.get(own, later), s.get(i, later)));
            }
        }
    }

    /** Completes each stream's own mean and covariance, and sorts the streams by their variances. */
    public void sort(FanState fan) {
        int n = usuallyFew(fan.streams);
        usually(fan.sorted.columns, 2 * n);
        usually(fan.byPosition.columns, FanState.SORTED_FACTS);
        usually(fan.byStream.columns, FanState.LONE_PHASE + 1);
        Matrix s = fan.sorted;
        for (int i = 0; i < 2 * n; i++) {
            for (int j = i; j < 2 * n; j++) {
                s.set(i, j, fan.covariance.get(i, j));
            }
            s.set(i, i, s.get(i, i) + fan.byStream.get(i >> 1, FanState.ADDED + (i & 1)));
            fan.byStream.set(i >> 1, FanState.MEAN + (i & 1), fan.means.get(i));
            fan.byStream.set(i >> 1, FanState.VARIANCE + (i & 1), s.get(i, i));
        }
        for (int k = 0; k < n; k++) {
            fan.byStream.set(k, FanState.COVARIANCE, s.get(2 * k, 2 * k + 1));
            fan.order.set(k, k);
            for (int fact = 0; fact < FanState.SORTED_FACTS; fact++) {
                fan.byPosition.set(k, fact, fan.byStream.get(k, fact));
            }
        }
        for (int end = n - 1; end > 0; end--) {
            for (int k = 0; k < end; k++) {
                sortPair(fan, k);
            }
        }
    }

    /** A posterior without shared phases. Returns its streams. */
    private static int usualSize(FanState fan) {
        int n = usuallyFew(fan.streams);
        usually(fan.covariance.rows, 2 * n);
        usually(fan.covariance.columns, 2 * n);
        return n;
    }

    private static void sortPair(FanState fan, int k) {
        Matrix s = fan.sorted;
        int p = 2 * k;
        int q = p + 2;
        boolean swaps = s.get(p, p) + s.get(p + 1, p + 1) > s.get(q, q) + s.get(q + 1, q + 1);
        for (int axis = 0; axis < 2; axis++) {
            for (int i = 0; i < p; i++) {
                swap(swaps, s, i, p + axis, i, q + axis);
            }
            for (int j = q + 2; j < s.columns; j++) {
                swap(swaps, s, p + axis, j, q + axis, j);
            }
            swap(swaps, s, p + axis, p + 1, q + axis, q + 1);
        }
        swap(swaps, s, p, p, q, q);
        swap(swaps, s, p, q + 1, p + 1, q);
        for (int fact = 0; fact < FanState.SORTED_FACTS; fact++) {
            swap(swaps, fan.byPosition, k, fact, k + 1, fact);
        }
        double first = fan.order.get(k);
        double second = fan.order.get(k + 1);
        fan.order.set(k, swaps ? second : first);
        fan.order.set(k + 1, swaps ? first : second);
    }

    private static void swap(boolean swaps, Matrix a, int row, int column, int otherRow, int otherColumn) {
        double first = a.get(row, column);
        double second = a.get(otherRow, otherColumn);
        a.set(row, column, swaps ? second : first);
        a.set(otherRow, otherColumn, swaps ? first : second);
    }
}
