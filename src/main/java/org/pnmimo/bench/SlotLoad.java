package org.pnmimo.bench;

import org.pnmimo.model.Backend;
import org.pnmimo.sim.SlotWorkload;

/** A whole receiver on one OFDM slot. A vector is a place in the grid. */
public record SlotLoad(SlotWorkload.Drawn slot, int vectors) implements Load {
    private static final long WARM_UP_NANOS = 1_500_000_000L;
    private static final long LONGEST_WARM_UP_NANOS = 60_000_000_000L;

    @Override
    public int calls() {
        return 1;
    }

    @Override
    public void call(int index) {
        slot.receive();
    }

    /** The receiver has no warm-up of its own. Vector code allocates until it is compiled. */
    @Override
    public void warmUp() {
        long start = System.nanoTime();
        long elapsed;
        boolean compiled;
        do {
            compiled = passAllocatesNothing() || backend() != Backend.VECTOR;
            elapsed = System.nanoTime() - start;
        } while (elapsed < (compiled ? WARM_UP_NANOS : LONGEST_WARM_UP_NANOS));
    }

    @Override
    public double ver() {
        return slot.vectorErrorRate();
    }

    @Override
    public Backend backend() {
        return slot.backend();
    }
}
