package org.pnmimo.io;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One reading of a capture's shapes.
 *
 * @param channels H, with a table's columns taken in pairs if this reading does so
 * @param shared whether one matrix serves all vectors
 * @param axis the batch axis of y
 * @param fit the worse of the fits of H and y
 */
record Layout(Sizes sizes, StoredArray channels, boolean shared, BatchAxis channelAxis, BatchAxis axis, Fit fit) {
    Batch channelBatch() {
        return new Batch(channels, channelAxis, sizes.receiveAntennas(), sizes.streams());
    }

    /** An array with an item for each vector. Its batch axis is where y's is, unless only the other end fits. */
    Optional<Batch> batch(StoredArray array, long... item) {
        return axisOf(array, item).map(end -> new Batch(array, end, item));
    }

    boolean fits(StoredArray array, long... item) {
        return axisOf(array, item).isPresent();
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
                channels.encoding().complex(),
                lone || shared || sizes.receiveAntennas() * sizes.streams() == 1 ? BatchAxis.FIRST : channelAxis,
                lone || sizes.receiveAntennas() == 1 ? BatchAxis.FIRST : axis);
    }

    @Override
    public String toString() {
        return sizes + (shared && sizes.vectors() > 1 ? ", one H" : "") + ", batch axis " + axis;
    }
}
