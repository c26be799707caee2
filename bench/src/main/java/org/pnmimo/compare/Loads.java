package org.pnmimo.compare;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pnmimo.bench.Load;
import org.pnmimo.model.Observations;

/** Keeps the last cell's load, so that JMH times the very detector that was warmed up, and the next cell its batches. */
final class Loads {
    private record Last(Cell cell, Load load) {}

    private static @Nullable Last last;

    private Loads() {}

    static synchronized Load of(Cell cell) throws IOException {
        if (last == null || !last.cell.equals(cell)) {
            Observations[] batches = last != null
                            && Inputs.name(last.cell).equals(Inputs.name(cell))
                            && last.cell.batch() == cell.batch()
                    ? last.load.batches()
                    : Inputs.read(cell).batches(cell.batch());
            last = new Last(cell, new Load(cell.build(), batches));
        }
        return last.load;
    }
}
