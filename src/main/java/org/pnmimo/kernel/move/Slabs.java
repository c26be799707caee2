package org.pnmimo.kernel.move;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.SlabWork;
import org.pnmimo.kernel.backend.NativeCalls;

/** The ports of some {@link SlabWork}, and the way to run it: as it stands, or in one native call. */
public final class Slabs {
    /** In rough operations for each lane: a call of about a millisecond, which is as long as the collector should wait. */
    private static final long BRIEF_WORK = 1 << 19;

    /** The numbers in a slab that leave room in the first cache, and in the second. */
    private static final int STAGED_NUMBERS = 4096;

    private static final int COPIED_NUMBERS = 1 << 15;
    private static final int LONGEST_STAGED = 64;
    private static final int LONGEST_NATIVE = 2048;

    private final Kernels kernels;
    private final @Nullable NativeCalls calls;
    private final long vectorWork;
    private final boolean brief;
    private final List<NativePort> ports = new ArrayList<>();
    private final MemorySegment[] bases = new MemorySegment[NativeCalls.BUFFERS];
    private long workImage;
    private long portsImage;

    /** Takes a rough count of one vector's operations, which is {@link Long#MAX_VALUE} if there is no bound. */
    public Slabs(Kernels kernels, long vectorWork) {
        this.kernels = kernels;
        this.vectorWork = Math.max(vectorWork, 1);
        calls = kernels.nativeCalls();
        brief = vectorWork <= BRIEF_WORK / kernels.lanes();
        Arrays.fill(bases, MemorySegment.NULL);
    }

    /** The tiles of a slab, for vectors of so many numbers. */
    public int tiles(int numbers) {
        int lanes = kernels.lanes();
        if (calls == null) {
            return Math.clamp(STAGED_NUMBERS / numbers / lanes, 1, Math.ceilDiv(LONGEST_STAGED, lanes));
        }
        return Math.clamp(
                (brief ? BRIEF_WORK / vectorWork : COPIED_NUMBERS / numbers) / lanes, 1, LONGEST_NATIVE / lanes);
    }

    /** For up to {@code capacity} entries of {@code length} numbers. */
    public Port newPort(int length, int capacity) {
        if (calls == null) {
            return new Staging(kernels, length, capacity);
        }
        ports.add(new NativePort(calls, length, capacity, brief));
        return ports.getLast();
    }

    /** Call this once all ports have been made. */
    public void prepare(SlabWork work) {
        if (calls != null) {
            workImage = calls.image(work);
            portsImage = calls.image(ports.toArray());
        }
    }

    /** Runs the work that has been prepared. */
    public int run(SlabWork work, int from, int to, boolean first) {
        if (calls == null) {
            return work.run(from, to, first);
        }
        for (int i = 0; i < ports.size(); i++) {
            bases[i] = ports.get(i).base();
        }
        try {
            return calls.slab(brief, workImage, portsImage, from, to, first ? 1 : 0, bases);
        } finally {
            Arrays.fill(bases, MemorySegment.NULL);
        }
    }
}
