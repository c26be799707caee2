package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Entries;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Staging;

/** Brings a batch's prior LLRs into the lanes. */
final class Priors {
    private final Kernels kernels;
    private final Dealer dealer;
    private final StreamOrder order;
    private final int length;
    private final Matrix natural;
    private final Matrix sorted;
    /** Made for the first batch with priors. Most detectors never see one. */
    private @Nullable Staging staging;

    private @Nullable Matrix loaded;

    Priors(TileShape shape, Dealer dealer, StreamOrder order) {
        this.dealer = dealer;
        this.order = order;
        kernels = shape.kernels();
        length = shape.streams() * shape.alphabet().bits();
        natural = shape.newBits();
        sorted = shape.newBits();
    }

    void stage(Entries priors) {
        staging().read(priors, dealer.slabStart(), dealer.slabEnd());
    }

    /** Call this when the tile has advanced. */
    void forget() {
        loaded = null;
    }

    Matrix load(double sign, Matrix live) {
        if (loaded == null) {
            staging().toLanes(dealer.vectors(), natural);
            kernels.admission().admitPriors(sign, natural, live);
            loaded = order.sort(natural, sorted);
        }
        return loaded;
    }

    private Staging staging() {
        if (staging == null) {
            staging = new Staging(kernels, length, dealer.mostVectors());
        }
        return staging;
    }
}
