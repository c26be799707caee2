package org.pnmimo.tile;

import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Settings;
import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.move.Port;
import org.pnmimo.kernel.move.Slabs;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.OutputKernels;

/** Takes each tile's decisions from the lanes to the caller's buffers, with the streams back in their own order. */
public final class Recorder {
    private static final int LLR_FACTOR = 0;
    private static final int LLR_CLIP = 1;

    private final TileShape shape;
    private final Kernels kernels;
    private final OutputKernels output;
    private final Tile tile;
    private final StreamOrder order;
    private final Places vectors;
    private final Streams[] grids;
    private final double llrSign;
    private final double llrClip;
    private final Settings settings;
    private final Settings invalid;
    private final Matrix naturalSymbols;
    private final Matrix naturalGaps;
    private final Outlet status;
    private final Outlet scores;
    private final Outlet symbols;
    private final Outlet bits;
    private final Outlet llrs;
    private int invalidCount;

    /** One kind of result, on its way to a buffer. */
    private record Outlet(Port port, Matrix values) {}

    /** LLRs are multiplied by the sign, and clipped. */
    public Recorder(BatchCursor cursor, Slabs slabs, double llrSign, double llrClip) {
        this.llrSign = llrSign;
        this.llrClip = llrClip;
        tile = cursor.tile();
        shape = tile.shape();
        order = cursor.order();
        vectors = cursor.dealer().vectors();
        kernels = shape.kernels();
        output = kernels.output();
        grids = shape.alphabet().grids();
        int capacity = cursor.dealer().mostVectors();
        settings = kernels.settings(LLR_CLIP + 1);
        invalid = kernels.settings(capacity);
        naturalSymbols = shape.newSymbols();
        naturalGaps = shape.newBits();
        status = outlet(slabs, shape.newNumber(), capacity);
        scores = outlet(slabs, shape.newNumber(), capacity);
        symbols = outlet(slabs, kernels.row(shape.streams()), capacity);
        bits = outlet(slabs, shape.newBits(), capacity);
        llrs = outlet(slabs, shape.newBits(), capacity);
    }

    /** Makes a slab's part of the buffers writable. */
    public void open(OutputBuffers out, boolean soft, int from, int to) {
        status.port.open(out.status, from, to);
        scores.port.open(out.scores, from, to);
        symbols.port.open(out.symbols, from, to);
        bits.port.open(out.bits, from, to);
        llrs.port.open(soft ? out.llrs : null, from, to);
        Carrier carrier = out.llrs == null ? Carrier.DOUBLE : out.llrs.numbers().carrier();
        double largest = carrier == Carrier.BYTE
                ? OutputBuffers.LARGEST_BYTE / out.llrScale
                : carrier == Carrier.DOUBLE && !kernels.isSingle() ? Double.MAX_VALUE : Float.MAX_VALUE;
        settings.set(LLR_FACTOR, llrSign * out.llrScale);
        settings.set(LLR_CLIP, Math.min(llrClip, largest));
    }

    /** Call this after the slab's work. */
    public void flush() {
        status.port.flush();
        scores.port.flush();
        symbols.port.flush();
        bits.port.flush();
        llrs.port.flush();
    }

    /** One of the last slab's vectors that have no decision. */
    public int invalidVector(int index) {
        return (int) invalid.get(index);
    }

    public boolean wantsScores() {
        return scores.port.isOpen();
    }

    /**
     * Records a tile.
     *
     * @param gaps ln P(0)/P(1) with a row for each position
     * @param reach the largest gap that is to be believed
     */
    public void record(Matrix decision, Matrix score, Matrix gaps, double reach) {
        if (wantsScores()) {
            output.checkScore(score, tile.admission(), shape.alphabet().meanEnergy());
        }
        boolean anyInvalid = output.status(tile.admission(), status.values);
        for (int lane = 0; anyInvalid && lane < vectors.used(); lane++) {
            if (!tile.isLive(lane)) {
                invalid.set(invalidCount++, vectors.entry(lane));
            }
        }
        send(status, false, 0);
        if (wantsScores()) {
            scores.values.copyFrom(score);
            send(scores, anyInvalid, Double.NEGATIVE_INFINITY);
        }
        Matrix decided = order.unsort(decision, 2, naturalSymbols);
        if (symbols.port.isOpen()) {
            for (int i = 0; i < grids.length; i++) {
                output.labels(grids[i], decided, symbols.values);
            }
            send(symbols, anyInvalid, -1);
        }
        if (bits.port.isOpen()) {
            for (int i = 0; i < grids.length; i++) {
                output.bits(grids[i], decided, bits.values);
            }
            send(bits, anyInvalid, 0);
        }
        if (llrs.port.isOpen()) {
            Matrix natural = order.unsort(gaps, gaps.columns, naturalGaps);
            double clip = settings.get(LLR_CLIP) < reach ? settings.get(LLR_CLIP) : reach;
            for (int i = 0; i < grids.length; i++) {
                output.llrs(grids[i], decided, natural, clip, settings.get(LLR_FACTOR), llrs.values);
            }
            send(llrs, anyInvalid, 0);
        }
    }

    /** Ends a slab's work, and returns how many of its vectors have no decision. */
    public int finish() {
        int count = invalidCount;
        invalidCount = 0;
        return count;
    }

    private void send(Outlet outlet, boolean anyInvalid, double ifInvalid) {
        if (anyInvalid) {
            kernels.admission().blank(tile.live(), ifInvalid, outlet.values);
        }
        outlet.port.fromLanes(outlet.values, vectors);
    }

    private static Outlet outlet(Slabs slabs, Matrix values, int capacity) {
        return new Outlet(slabs.newPort(values.rows * values.columns, capacity), values);
    }
}
