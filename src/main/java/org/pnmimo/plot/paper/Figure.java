package org.pnmimo.plot.paper;

import org.pnmimo.io.results.Table;
import org.pnmimo.model.Backend;
import org.pnmimo.plot.Picture;

/** One figure, or one panel of the paper that stands alone. */
public interface Figure {
    /** How to compute: a figure that is simulated draws this many trials for each point. */
    record Options(long trials, long seed, Backend backend, int threads) {}

    /** A picture, and the numbers that it shows. */
    record Drawing(Picture picture, Table table) {}

    Drawing draw(Options options);
}
