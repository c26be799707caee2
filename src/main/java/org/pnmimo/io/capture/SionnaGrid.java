package org.pnmimo.io.capture;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Rearranged;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.layout.LayoutFlags;

/**
 * Brings Sionna's tensors onto one grid. Its y (batch, receiver, antenna, symbol, subcarrier) spans the whole FFT, its
 * channel estimate and mask leave out guard carriers and DC, and its x and pilots are packed: each stream lists its
 * symbols in the order of their places. Arrays of any other shape pass through unchanged.
 */
final class SionnaGrid {
    private static final String USED = "effective_subcarrier_ind";

    private static final int RECEIVED_RANK = 5;
    private static final int CHANNEL_RANK = 7;
    /** Transmitter, stream, symbol and subcarrier. */
    private static final int MASK_RANK = 4;

    private final Resources resources;
    private final long[] received;
    private final long @Nullable [] channels;
    private final boolean applies;
    private final @Nullable StoredArray mask;
    private int @Nullable [] used;
    /** Whether y has subcarriers that are not used, and is cut down to the others. */
    private boolean cuts;

    SionnaGrid(CaptureArrays arrays, @Nullable StoredArray h, StoredArray y, LayoutFlags flags, Resources resources)
            throws IOException {
        this.resources = resources;
        received = y.shape();
        channels = h == null ? null : h.shape();
        applies = flags.allowSionna()
                && received.length == RECEIVED_RANK
                && (channels == null || channels.length == CHANNEL_RANK);
        mask = applies ? arrays.peek("pilot_mask").orElse(null) : null;
        if (!applies) {
            return;
        }
        long width = last(received);
        long covered = channels == null ? width : last(channels);
        boolean narrow = covered > 1 && covered < width;
        boolean packed = arrays.peek("x").filter(this::isPackedData).isPresent();
        // Where H covers the whole FFT, and nothing else needs the cut, the outputs keep the whole FFT too.
        StoredArray indices = flags.slots() || narrow || packed || h == null
                ? arrays.find(USED, null).orElse(null)
                : null;
        if (indices != null) {
            used = indices(indices, width);
            cuts = used.length < width;
            if (narrow && covered != used.length) {
                throw indices.wrongShape("list the " + covered + " subcarriers of " + h);
            }
        } else if (narrow) {
            throw new IllegalArgumentException(h + " covers " + covered + " of the " + width + " subcarriers of " + y
                    + ": save the resource grid's " + USED + " beside them");
        }
    }

    /** Each subcarrier's number, counted from the middle of the FFT, if the capture says which are used. */
    Optional<int[]> bins() {
        return Optional.ofNullable(used).map(places -> {
            int middle = cuts ? (int) (last(received) / 2) : (places[0] + places[places.length - 1] + 1) / 2;
            return Arrays.stream(places).map(place -> place - middle).toArray();
        });
    }

    /** An array that ends in y's subcarriers, with only those that are used. */
    StoredArray cut(StoredArray array) {
        long[] shape = array.shape();
        return cuts && used != null && shape.length > 0 && last(shape) == last(received)
                ? Rearranged.select(array, used, resources)
                : array;
    }

    /** x on the grid, with 0 at the pilots if it was packed. It is left aside if nothing says where its symbols go. */
    Optional<StoredArray> sent(StoredArray x) throws IOException {
        if (!isPackedData(x)) {
            return Optional.of(cut(x));
        }
        long[] shape = x.shape();
        if (mask == null && last(shape) == symbols() * subcarriers()) {
            return Optional.of(Rearranged.of(x, onGrid(shape), at -> at, resources));
        }
        Optional<StoredArray> spread = spread(x, false);
        if (spread.isEmpty()) {
            resources
                    .reporter()
                    .warn(
                            x + " has " + last(shape)
                                    + " data symbols for each stream, and no pilot_mask leaves as many"
                                    + " places for them, so no errors are counted; save the pilot pattern's mask as pilot_mask");
        }
        return spread;
    }

    /** The pilots on the grid. */
    StoredArray pilots(StoredArray pilots) throws IOException {
        Optional<StoredArray> spread =
                applies && pilots.shape().length == MASK_RANK - 1 ? spread(pilots, true) : Optional.empty();
        return spread.orElseGet(() -> cut(pilots));
    }

    private boolean isPackedData(StoredArray x) {
        long[] shape = x.shape();
        long[] streams = channels != null
                ? Arrays.copyOfRange(channels, Math.min(3, channels.length), channels.length)
                : mask == null ? new long[0] : mask.shape();
        return applies
                && shape.length == 4
                && streams.length == MASK_RANK
                && shape[0] == received[0]
                && Arrays.equals(shape, 1, 3, streams, 0, 2)
                && !(shape[1] == symbols() && shape[2] == subcarriers());
    }

    /** Puts each stream's symbols at its places that are masked, or at the others, if there are as many of those. */
    private Optional<StoredArray> spread(StoredArray packed, boolean masked) throws IOException {
        long[] shape = onGrid(packed.shape());
        StoredArray marks = mask == null ? null : cut(mask);
        if (marks == null
                || !Arrays.equals(marks.shape(), Arrays.copyOfRange(shape, shape.length - MASK_RANK, shape.length))) {
            return Optional.empty();
        }
        double[] set = marks.reals();
        long places = symbols() * subcarriers();
        long each = last(packed.shape());
        long[] sources = new long[set.length];
        long taken = 0;
        for (int at = 0; at < set.length; at++) {
            sources[at] = (set[at] != 0) == masked ? taken++ : Rearranged.ZERO;
            if ((at + 1) % places == 0 && taken != (at + 1) / places * each) {
                return Optional.empty();
            }
        }
        long perBatch = taken;
        return Optional.of(Rearranged.of(
                packed,
                shape,
                at -> {
                    long source = sources[(int) (at % sources.length)];
                    return source == Rearranged.ZERO ? source : at / sources.length * perBatch + source;
                },
                resources));
    }

    private long[] onGrid(long[] packed) {
        return LongStream.concat(Arrays.stream(packed, 0, packed.length - 1), LongStream.of(symbols(), subcarriers()))
                .toArray();
    }

    private long symbols() {
        return received[RECEIVED_RANK - 2];
    }

    private long subcarriers() {
        return used == null ? last(received) : used.length;
    }

    /** If y was cut down before it was saved, there are as many indices as subcarriers, and they reach beyond. */
    private static int[] indices(StoredArray array, long width) throws IOException {
        if (array.size() == 0 || array.size() > width || Shapes.squeezed(array.shape()).length > 1) {
            throw array.wrongShape("list up to " + width + " subcarriers");
        }
        int[] places = LinkFiles.wholeNumbers(array);
        if (places[0] < 0
                || IntStream.range(1, places.length).anyMatch(i -> places[i] <= places[i - 1])
                || (places.length < width && places[places.length - 1] >= width)) {
            throw new IllegalArgumentException(array + " must rise, and lie from 0 to " + (width - 1));
        }
        return places;
    }

    private static long last(long[] shape) {
        return shape[shape.length - 1];
    }
}
