package org.pnmimo.detect.run;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;

/**
 * The back end of one detector. {@link Backend#AUTO} is the fastest that can run, with one exception. Vector code is very
 * slow for the seconds that the JIT takes over it, so it is taken only for a long job, and a short one stays scalar.
 */
public final class BackendChoice {
    /** A million 4×4 channels, which take the scalar back end about as long as the JIT takes over the vector code. */
    private static final long CHANNEL_ENTRIES_OF_A_LONG_JOB = 16_000_000;

    private final Backend fastest;
    private final boolean counts;
    private long vectorsUntilLong;

    /** With {@code expectedVectors} of 0, the job's length is not known. */
    public BackendChoice(Backend requested, Link link, boolean mayMoveUnasked, long expectedVectors) {
        fastest = requested == Backend.AUTO ? Kernels.fastest() : requested;
        long longJob = CHANNEL_ENTRIES_OF_A_LONG_JOB / link.streams() / link.receiveAntennas();
        boolean waits = requested == Backend.AUTO && fastest == Backend.VECTOR;
        vectorsUntilLong = !waits ? 0 : mayMoveUnasked ? longJob - expectedVectors : longJob;
        counts = waits && mayMoveUnasked && expectedVectors == 0;
    }

    public Backend backend() {
        return vectorsUntilLong > 0 ? Backend.SCALAR : fastest;
    }

    /** Notes a batch that is about to be detected. */
    public void count(int vectors) {
        if (counts) {
            vectorsUntilLong -= vectors;
        }
    }

    public void takeFastest() {
        vectorsUntilLong = 0;
    }
}
