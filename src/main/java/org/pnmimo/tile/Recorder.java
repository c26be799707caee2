package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Staging;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.template.OutputKernels;

/** Takes each tile's decisions from the lanes to the caller's buffers, with the streams back in their own order. */
public final class Recorder {
    private final TileShape shape;
    private final Kernels kernels;
    private final OutputKernels output;
    private final BatchCursor cursor;
    private final Dealer dealer;
    private final CodeBook book;
    private final double llrSign;
    private final double llrClip;

    private final Matrix sortedCodes;
    private final Matrix naturalCodes;
    private final Matrix naturalGaps;
    private final Outlet status;
    private final Outlet scores;
    private final Outlet symbols;
    private final Outlet bits;
    private final Outlet llrs;
    private boolean anyInvalid;
    private boolean anyInvalidInSlab;

    /** One kind of result, on its way to a buffer. */
    private final class Outlet {
        final Matrix values;
        private final double ifInvalid;
        /** Made when a caller first wants this result. */
        private @Nullable Staging staging;

        Outlet(Matrix values, double ifInvalid) {
            this.values = values;
            this.ifInvalid = ifInvalid;
        }

        void send(Entries buffer) {
            if (staging == null) {
                staging = new Staging(kernels, buffer.length(), dealer.mostVectors());
            }
            if (anyInvalid && !Double.isNaN(ifInvalid)) {
                kernels.admission().blank(cursor.live(), ifInvalid, values);
            }
            if (dealer.opensSlab()) {
                staging.open(buffer, dealer.slabStart(), dealer.slabEnd());
            }
            staging.fromLanes(values, dealer.vectors());
            if (dealer.closesSlab()) {
                staging.write(buffer);
            }
        }
    }

    /** LLRs are multiplied by the sign, and clipped. */
    public Recorder(BatchCursor cursor, double llrSign, double llrClip) {
        shape = cursor.shape();
        this.cursor = cursor;
        this.llrSign = llrSign;
        this.llrClip = llrClip;
        kernels = shape.kernels();
        output = kernels.output();
        dealer = cursor.dealer();
        book = shape.alphabet().codeBook();
        sortedCodes = kernels.row(shape.streams());
        naturalCodes = kernels.row(shape.streams());
        naturalGaps = shape.newBits();
        status = new Outlet(shape.newNumber(), Double.NaN);
        scores = new Outlet(shape.newNumber(), Double.NEGATIVE_INFINITY);
        symbols = new Outlet(kernels.row(shape.streams()), -1);
        bits = new Outlet(shape.newBits(), 0);
        llrs = new Outlet(shape.newBits(), 0);
    }

    /**
     * Records a tile. The buffers have it once its slab is closed.
     *
     * @param gaps ln P(0)/P(1) with a row for each position, if there is soft output
     * @param reach the largest gap that is to be believed
     */
    public void record(Matrix decision, Matrix score, @Nullable Matrix gaps, double reach, OutputBuffers out) {
        if (out.scores != null) {
            double energy = shape.alphabet().meanEnergy();
            output.checkScore(score, cursor.admission(), energy, shape.noiseAmplification());
        }
        anyInvalid = output.status(cursor.admission(), status.values);
        anyInvalidInSlab = anyInvalid || (anyInvalidInSlab && !dealer.opensSlab());
        status.send(out.status);
        if (out.scores != null) {
            scores.values.copyFrom(score);
            scores.send(out.scores);
        }
        output.encode(book, decision, sortedCodes);
        Matrix codes = cursor.order().unsort(sortedCodes, 1, naturalCodes);
        if (out.symbols != null) {
            output.labels(book, codes, symbols.values);
            symbols.send(out.symbols);
        }
        if (out.bits != null) {
            output.bits(book, codes, bits.values);
            bits.send(out.bits);
        }
        if (gaps != null && out.llrs != null) {
            Carrier carrier = out.llrs.numbers().carrier();
            double largest = carrier == Carrier.DOUBLE && !kernels.isSingle() ? Double.MAX_VALUE : Float.MAX_VALUE;
            Matrix natural = cursor.order().unsort(gaps, shape.alphabet().bits(), naturalGaps);
            double clip = Math.min(Math.min(llrClip, reach), largest);
            output.llrs(book, codes, natural, clip, llrSign * out.llrScale, llrs.values);
            if (carrier == Carrier.BYTE) {
                output.quantise(OutputBuffers.LARGEST_BYTE, llrs.values);
            }
            llrs.send(out.llrs);
        }
    }

    /** The first vector of a slab that has just reached the buffers, if any in it may be invalid; or else the slab's end. */
    public int firstSuspect() {
        return dealer.closesSlab() && anyInvalidInSlab ? dealer.slabStart() : dealer.slabEnd();
    }

    public int slabEnd() {
        return dealer.slabEnd();
    }
}
