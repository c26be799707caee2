package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.ROUNDER;
import static org.pnmimo.kernel.Lane.SIGN_PLACE;
import static org.pnmimo.kernel.Lane.SINGLE;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.lesser;
import static org.pnmimo.kernel.Lane.natively;
import static org.pnmimo.kernel.Lane.toBits;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Admission;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.Streams;

/** Turns decisions into the numbers that a caller gets. */
@Lanewise(single = true, wide = true)
public class OutputKernels {
    /** The magnitude of an LLR that would otherwise contradict its decided bit, or be zero. */
    static final double NO_OPINION = 1e-9;
    /** Up to this ratio of the signal to the noise, a score in floats is within a hundredth of a nat or of itself. */
    static final double LARGEST_SINGLE_SNR = 2e6;

    /** The limit on that ratio times the conditioning, whose root multiplies the error of a distance. */
    static final double WORST_SINGLE_PRODUCT = 1e10;

    OutputKernels() {}

    /** Moves each position's {@code width} numbers to its stream. The two matrices differ. */
    public void unsort(Matrix order, Matrix sorted, int width, Matrix out) {
        for (int i = 0; i < width; i++) {
            for (int stream = 0; stream < usuallyFew(order.columns); stream++) {
                double value = sorted.get(i);
                for (int position = 1; position < order.columns; position++) {
                    value = order.get(position) == stream ? sorted.get(position * width + i) : value;
                }
                out.set(stream * width + i, value);
            }
        }
    }

    /** The reverse, for a row of numbers for each stream. */
    public void sort(Matrix order, Matrix natural, Matrix out) {
        for (int position = 0; position < order.columns; position++) {
            for (int i = 0; i < out.columns; i++) {
                double value = natural.get(0, i);
                for (int stream = 1; stream < order.columns; stream++) {
                    value = order.get(position) == stream ? natural.get(stream, i) : value;
                }
                out.set(position, i, value);
            }
        }
    }

    public void labels(Streams streams, Matrix symbols, Matrix labels) {
        CodeBook book = streams.book();
        int bits = usualBits(book);
        for (int k = streams.first(); k != streams.end(); k++) {
            long word = word(book, symbols, k);
            long label = toBits(ROUNDER);
            for (int place = 0; place < bits; place++) {
                label |= (word >>> place & 1) << (bits - 1 - book.bitAt[place]);
            }
            labels.set(k, fromBits(label) - ROUNDER);
        }
    }

    public void bits(Streams streams, Matrix symbols, Matrix out) {
        CodeBook book = streams.book();
        int bits = usualBits(book);
        for (int k = streams.first(); k != streams.end(); k++) {
            long word = word(book, symbols, k);
            for (int place = 0; place < bits; place++) {
                out.set(k, book.bitAt[place], fromBits((word >>> place & 1) | toBits(ROUNDER)) - ROUNDER);
            }
        }
    }

    /** Gives each ln P(0)/P(1) its decided bit's sign, clips it, and multiplies it by a factor. */
    public void llrs(Streams streams, Matrix symbols, Matrix gaps, double clip, double factor, Matrix llrs) {
        CodeBook book = streams.book();
        int bits = usualBits(book);
        for (int k = streams.first(); k != streams.end(); k++) {
            long word = word(book, symbols, k);
            for (int place = 0; place < bits; place++) {
                int at = k * gaps.columns + book.bitAt[place];
                long sign = word >>> place << SIGN_PLACE;
                double confidence = lesser(greater(fromBits(toBits(gaps.get(at)) ^ sign), NO_OPINION), clip);
                llrs.set(at, fromBits(toBits(confidence) ^ sign) * factor);
            }
        }
    }

    /** Takes the mark from a lane whose score is not finite, or not to be trusted. */
    public void checkScore(Matrix score, Admission lanes, double symbolEnergy) {
        boolean sound = abs(score.get(0)) < INFINITY;
        if (SINGLE) {
            double energy = fma(
                    lanes.channelEnergy().get(0),
                    symbolEnergy,
                    lanes.receivedEnergy().get(0));
            sound = sound
                    && energy * lanes.amplification().get(0)
                            < LARGEST_SINGLE_SNR * lanes.givenNoise().get(0);
        }
        lanes.live().set(0, sound ? lanes.live().get(0) : 0);
    }

    /** For a search in floats: takes the mark from a lane where rounding could outweigh the noise, or that was cut short. */
    public void doubtSearch(Matrix conditioning, Admission lanes, double symbolEnergy) {
        double energy = fma(
                lanes.channelEnergy().get(0),
                symbolEnergy,
                lanes.receivedEnergy().get(0));
        double snr = energy * lanes.amplification().get(0) / lanes.givenNoise().get(0);
        boolean sound = snr < LARGEST_SINGLE_SNR
                && snr * conditioning.get(0) < WORST_SINGLE_PRODUCT
                && lanes.cutShort().get(0) < 1;
        lanes.live().set(0, sound ? lanes.live().get(0) : 0);
    }

    /** Writes the codes of {@code Status}, and tells whether any lane is not live. */
    public boolean status(Admission lanes, Matrix status) {
        boolean live = lanes.live().get(0) > 0;
        status.set(0, live ? lanes.cutShort().get(0) : 2);
        return any(!live);
    }

    private static int usualBits(CodeBook book) {
        natively(book.bits, 6, 8, 4, 10, 2, 12);
        return usually(book.bits, 4, 6, 8, 10);
    }

    /** The bits of a stream's label, each at its place in the code book's word. */
    private static long word(CodeBook book, Matrix symbols, int k) {
        double re = symbols.get(2 * k);
        double im = symbols.get(2 * k + 1);
        double code = fma(re, book.side, im) + book.edge * (book.side + 1);
        if (book.side == 0) {
            for (int point = 0; 2 * point < book.points.length; point++) {
                code = re == book.points[2 * point] && im == book.points[2 * point + 1] ? point : code;
            }
        }
        long index = toBits(code + ROUNDER);
        return index ^ (index >>> 1 & book.grayMask) ^ book.inverted;
    }
}
