package org.pnmimo.io.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.Strides;

/**
 * One reading of a capture's shapes as a list of vectors.
 *
 * @param h H, with a table's columns taken in pairs if this reading does so
 * @param shared whether one matrix serves all vectors
 * @param axis the batch axis of y
 * @param fit the worse of the fits of H and y
 */
public record ListLayout(Sizes sizes, StoredArray h, boolean shared, BatchAxis channelAxis, BatchAxis axis, Fit fit)
        implements CaptureLayout {
    @Override
    public BatchGrid grid() {
        return new BatchGrid("n", sizes.vectors());
    }

    @Override
    public ItemReader channels() {
        return reader(h, channelAxis, shared, sizes.receiveAntennas(), sizes.streams());
    }

    @Override
    public ItemReader received(StoredArray y) {
        return reader(y, axis, false, sizes.receiveAntennas());
    }

    @Override
    public Optional<ItemReader> symbols(StoredArray array) {
        return each(array.paired(), sizes.streams()).or(() -> each(array, sizes.streams()));
    }

    @Override
    public Optional<ItemReader> marks(StoredArray array) {
        return each(array, sizes.streams())
                .or(() -> alignment().broadcast(array, "t", "n", axis == BatchAxis.FIRST ? "nt" : "tn"));
    }

    @Override
    public Optional<ItemReader> bits(StoredArray array, int bitsPerSymbol) {
        return each(array, sizes.streams(), bitsPerSymbol);
    }

    @Override
    public Optional<ItemReader> numbers(StoredArray array) {
        return each(array);
    }

    @Override
    public Optional<ItemReader> antennas(StoredArray array) {
        long nr = sizes.receiveAntennas();
        return Fit.ofOne(array, nr) == Fit.NONE ? each(array, nr) : Optional.of(reader(array, axis, true, nr));
    }

    @Override
    public Optional<ItemReader> covariances(StoredArray array) {
        long nr = sizes.receiveAntennas();
        return each(array.paired(), nr, nr).or(() -> each(array, nr, nr));
    }

    @Override
    public Optional<ItemReader> likeChannels(StoredArray array) {
        String axes = channelAxis == BatchAxis.FIRST ? "nrt" : "rtn";
        if (array.size() == h.size() && Arrays.equals(array.shape(), h.shape())) {
            return Optional.of(reader(array, channelAxis, shared, sizes.receiveAntennas(), sizes.streams()));
        }
        return alignment().broadcast(array, "rt", shared ? "nrt" : axes);
    }

    @Override
    public String describe(long... item) {
        return Shapes.text(axis.shape(sizes.vectors(), item));
    }

    /** Whether an array could hold an item for each vector. */
    public boolean fits(StoredArray array, long... item) {
        return axisOf(array, item).isPresent();
    }

    /** An array with an item for each vector. Its batch axis is where y's is, unless only the other end fits. */
    private Optional<ItemReader> each(StoredArray array, long... item) {
        return axisOf(array, item).map(end -> reader(array, end, false, item));
    }

    /** The array's own shape may differ from the one meant by axes of length 1, or by how a table breaks its rows. */
    private ItemReader reader(StoredArray array, BatchAxis end, boolean single, long... item) {
        Strides meant = array.stridesAs(end.shape(single ? 1 : sizes.vectors(), item));
        int first = end == BatchAxis.FIRST ? 1 : 0;
        long step = single ? 0 : meant.step(end == BatchAxis.FIRST ? 0 : item.length);
        return new ItemReader(array, Strides.NONE.and(sizes.vectors(), step), meant.range(first, first + item.length));
    }

    private Alignment alignment() {
        return new Alignment(grid(), sizes, 1);
    }

    private Optional<BatchAxis> axisOf(StoredArray array, long... item) {
        return Stream.of(axis, BatchAxis.FIRST, BatchAxis.LAST)
                .filter(end -> Fit.of(array, end, sizes.vectors(), item) != Fit.NONE)
                .findFirst();
    }

    /** Equal for two readings that give the same numbers. */
    List<Object> meaning() {
        boolean lone = sizes.vectors() <= 1;
        return List.of(
                sizes,
                h.encoding().complex(),
                lone || shared || sizes.receiveAntennas() * sizes.streams() == 1 ? BatchAxis.FIRST : channelAxis,
                lone || sizes.receiveAntennas() == 1 ? BatchAxis.FIRST : axis);
    }

    @Override
    public String toString() {
        return sizes + (shared && sizes.vectors() > 1 ? ", one H" : "") + ", batch axis " + axis;
    }
}
