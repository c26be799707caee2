package org.pnmimo.io;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.io.layout.ListInference;
import org.pnmimo.io.layout.ListLayout;

/** A file of channel matrices, held in memory. */
public final class ChannelMatrices {
    private final int receiveAntennas;
    private final int streams;
    private final double[] values;

    private ChannelMatrices(int receiveAntennas, int streams, double[] values) {
        this.receiveAntennas = receiveAntennas;
        this.streams = streams;
        this.values = values;
    }

    /**
     * Reads the array H, or the file's only array: at least one matrix. The sizes and the axis are
     * null where the user gave none; they settle the layout, and a file that contradicts them is refused.
     */
    public static ChannelMatrices read(
            Path file, @Nullable Integer streams, @Nullable Integer receiveAntennas, @Nullable BatchAxis axis)
            throws IOException {
        try (ArrayFile arrays = ArrayFile.open(ArraySource.of(file), Reporter.SILENT)) {
            ListLayout layout = new ListInference(new LayoutFlags(streams, receiveAntennas, axis, null))
                    .ofChannels(arrays.getOrOnly("H"));
            Sizes sizes = layout.sizes();
            StoredArray h = layout.h();
            if (sizes.vectors() == 0) {
                throw h.wrongShape("hold at least one matrix");
            }
            double[] values = h.allocate(true);
            layout.channels().read(0, (int) sizes.vectors(), true, values);
            return new ChannelMatrices((int) sizes.receiveAntennas(), (int) sizes.streams(), values);
        }
    }

    /** The rows of a matrix, nr. */
    public int receiveAntennas() {
        return receiveAntennas;
    }

    /** The columns of a matrix, nt. */
    public int streams() {
        return streams;
    }

    /** The matrices, not copied: shape (N, nr, nt) in row-major order, real and imaginary parts in turn. */
    public double[] values() {
        return values;
    }
}
