package org.pnmimo.tile;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * Sorts each lane's streams once for a channel, so that all searches on it decide the most reliable streams first.
 * All later work speaks of positions in this order.
 */
final class StreamOrder {
    /** Relative to ‖H‖²: lets a singular channel be ranked, and is below any noise that matters to the order. */
    private static final double REGULARISER = 1e-9;

    private final TileShape shape;
    private final Kernels kernels;
    private final Tile tile;
    private final boolean sorts;
    private final boolean oftenTame;
    private final Matrix order;

    private final Matrix shift;
    private final Matrix inverse;
    private final Matrix variances;
    private final Matrix column;
    private final Matrix marks;
    private final Matrix unsorted;
    private boolean natural = true;

    StreamOrder(Tile tile, boolean sorted) {
        shape = tile.shape();
        this.tile = tile;
        kernels = shape.kernels();
        int streams = shape.streams();
        sorts = sorted && streams > 1;
        oftenTame = shape.antennas() >= 2 * streams;
        order = kernels.row(streams);

        shift = shape.newSymbols();
        inverse = shape.newGram();
        variances = kernels.row(streams);
        column = shape.newSymbols();
        marks = shape.newNumber();
        unsorted = shape.newChannel();
    }

    /** A row for each stream, in the order of the positions: in {@code room}, unless they already are. */
    Matrix sort(Matrix byStream, Matrix room) {
        if (natural) {
            return byStream;
        }
        kernels.output().sort(order, byStream, room);
        return room;
    }

    /** The reverse, for {@code width} numbers at each position. */
    Matrix unsort(Matrix byPosition, int width, Matrix room) {
        if (natural) {
            return byPosition;
        }
        kernels.output().unsort(order, byPosition, width, room);
        return room;
    }

    void choose() {
        if (!sorts) {
            return;
        }
        // A tall channel seldom needs sorting, which would cost more than its searches.
        if (oftenTame && !anyIllConditioned()) {
            if (!natural) {
                tile.phaseRoot.copyFrom(tile.naturalPhaseRoot);
                natural = true;
            }
            return;
        }
        kernels.channel().shift(tile.gram, 0, REGULARISER, tile.channelEnergy(), shift);
        kernels.order().invert(tile.gram, shift, column, inverse);
        kernels.order().rank(inverse, variances, column, order);
        if (oftenTame) {
            kernels.order().keepUnmarked(marks, order);
        }
        unsorted.copyFrom(tile.physicalChannel);
        kernels.order().permuteColumns(unsorted, order, 2, tile.physicalChannel);
        kernels.order().permuteColumns(tile.naturalPhaseRoot, order, 1, tile.phaseRoot);
        tile.channelChanged();
        natural = false;
    }

    private boolean anyIllConditioned() {
        tile.factor();
        return kernels.order()
                .findIllConditioned(tile.gram, tile.triangle(), tile.admission().goodChannel(), marks);
    }
}
