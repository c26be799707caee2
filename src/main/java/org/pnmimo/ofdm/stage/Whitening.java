package org.pnmimo.ofdm.stage;

import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.detect.Detector;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Strips;
import org.pnmimo.kernel.slot.PlaceKernels;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/**
 * Hands the slot to a detector. What is not known of the leaks is whitened, and each place is reduced to a square channel
 * with noise of variance 1, so the detector's work does not grow with the antennas.
 */
public final class Whitening {
    private final PlaceKernels places;
    private final Symbols symbols;
    private final ChannelFit channel;
    private final Detector detector;
    private final Strips strips;
    private final int streams;
    private final int bits;
    private final int capacity;
    private final Matrix planes;
    private final Numbers triangles;
    private final Numbers received;
    /** For each place, its known streams as the bits of a number. */
    private final float[] known;

    private final Numbers knownNumbers;
    private final Observations observations;
    /** Of the reduced link, and writing to the buffers of the caller's. */
    private final Decisions relay;

    public Whitening(Kernels kernels, Symbols symbols, ChannelFit channel, Link reduced, Detector detector) {
        this.symbols = symbols;
        this.channel = channel;
        this.detector = detector;
        places = kernels.twin(PlaceKernels.class);
        strips = new Strips(kernels);
        streams = reduced.streams();
        bits = reduced.constellation().bitsPerSymbol();
        int subcarriers = symbols.band.bins.length;
        capacity = symbols.mostSymbols * subcarriers;
        planes = kernels.row((2 * streams * (streams + 1) + 1) * subcarriers);
        Carrier carrier = kernels.isSingle() ? Carrier.FLOAT : Carrier.DOUBLE;
        triangles = Numbers.allocate(carrier, Math.multiplyExact(2 * streams * streams, capacity));
        received = Numbers.allocate(carrier, 2 * streams * capacity);
        known = new float[capacity];
        knownNumbers = Numbers.of(known);
        observations = (kernels.isSingle()
                        ? Observations.of(reduced, (float[]) triangles.array(), (float[]) received.array())
                        : Observations.of(reduced, (double[]) triangles.array(), (double[]) received.array()))
                .planar()
                .snrDb(0);
        relay = Decisions.into(reduced, capacity);
    }

    public void whiten() {
        int squares = 2 * streams * streams;
        for (int i = 0; i < symbols.tilesInUse(); i++) {
            places.whiten(symbols.tiles[i], channel.grid(), channel.bases(), symbols.band.subcarriers, planes);
            for (int t = 0; t < streams; t++) {
                move(i, 2 * t * (streams + 1), triangles, 2 * t * (streams + 1));
                for (int plane = 2 * t * (streams + 1) + 2; plane < 2 * (t + 1) * streams; plane++) {
                    move(i, plane, triangles, plane);
                }
            }
            for (int plane = 0; plane < 2 * streams; plane++) {
                move(i, squares + plane, received, plane);
            }
            move(i, squares + 2 * streams, knownNumbers, 0);
        }
    }

    /** Detects every place into decisions that have begun, and leaves the LLRs of known symbols at 0. */
    public void detect(Decisions decisions) {
        OutputBuffers theirs = BufferAccess.outputsOf(decisions);
        OutputBuffers ours = BufferAccess.outputsOf(relay);
        ours.status = theirs.status;
        ours.symbols = theirs.symbols;
        ours.bits = theirs.bits;
        ours.scores = theirs.scores;
        ours.llrs = theirs.llrs;
        ours.llrScale = theirs.llrScale;
        detector.detect(observations.count(decisions.count()), relay);
        Entries llrs = theirs.llrs;
        for (int place = 0; llrs != null && place < decisions.count(); place++) {
            for (int rest = (int) known[place]; rest != 0; rest &= rest - 1) {
                int first = Integer.numberOfTrailingZeros(rest) * bits;
                for (int bit = first; bit < first + bits; bit++) {
                    llrs.set(place, bit, 0);
                }
            }
        }
    }

    /** Solves one whitened place for x, by back substitution. */
    public void equalise(int place, double[] target, int offset) {
        for (int t = streams - 1; t >= 0; t--) {
            double re = at(received, 2 * t, place);
            double im = at(received, 2 * t + 1, place);
            for (int u = t + 1; u < streams; u++) {
                double entryRe = at(triangles, 2 * (t * streams + u), place);
                double entryIm = at(triangles, 2 * (t * streams + u) + 1, place);
                re -= entryRe * target[offset + 2 * u] - entryIm * target[offset + 2 * u + 1];
                im -= entryRe * target[offset + 2 * u + 1] + entryIm * target[offset + 2 * u];
            }
            target[offset + 2 * t] = re / at(triangles, 2 * t * (streams + 1), place);
            target[offset + 2 * t + 1] = im / at(triangles, 2 * t * (streams + 1), place);
        }
    }

    private double at(Numbers numbers, int plane, int place) {
        return numbers.get((long) plane * capacity + place);
    }

    private void move(int tile, int plane, Numbers target, int targetPlane) {
        int count = symbols.band.subcarriers;
        long to = (long) targetPlane * capacity + (long) tile * symbols.lanes * count;
        strips.fromLanes(planes, plane * count, count, symbols.lanesInUse(tile), target, to, count);
    }
}
