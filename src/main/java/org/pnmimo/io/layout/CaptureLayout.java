package org.pnmimo.io.layout;

import java.util.Optional;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;

/**
 * What the axes of a capture's arrays mean. Each reader has an item for every vector of the {@link #grid}, and is
 * absent if the array's shape does not fit.
 */
public sealed interface CaptureLayout permits ListLayout, GridLayout {
    Sizes sizes();

    BatchGrid grid();

    /** H: (nr, nt). */
    ItemReader channels();

    /** The y that this layout was made for: (nr). */
    ItemReader received(StoredArray y);

    /** An array like x: (nt). */
    Optional<ItemReader> symbols(StoredArray array);

    /** An array that broadcasts to x: (nt). */
    Optional<ItemReader> marks(StoredArray array);

    /** Known symbols, which are like x or broadcast to it: (nt). */
    default Optional<ItemReader> pilots(StoredArray array) {
        return symbols(array).or(() -> marks(array));
    }

    /** An array like the LLRs: (nt, bits). */
    Optional<ItemReader> bits(StoredArray array, int bitsPerSymbol);

    /** One number for each vector. */
    Optional<ItemReader> numbers(StoredArray array);

    /** One number for each antenna, of all vectors or of each: (nr). */
    Optional<ItemReader> antennas(StoredArray array);

    /** A matrix for each vector: (nr, nr). */
    Optional<ItemReader> covariances(StoredArray array);

    /** An array that broadcasts to H: (nr, nt). */
    Optional<ItemReader> likeChannels(StoredArray array);

    /** The shape of an array with such an item for each vector, for a message. */
    String describe(long... item);
}
