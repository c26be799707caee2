package org.pnmimo.detect.run;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.InputBuffers;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Observations;

/**
 * The caller's thread and any helpers, each with pipelines of its own. A batch is cut into pieces, which they claim one at
 * a time, so nobody waits for a helper that is slow to wake. No vector affects another, so the results do not show who
 * took which.
 */
public final class Crew {
    /** Whole tiles on every back end. */
    private static final int GRAIN = 64;
    /** Enough for the threads to finish together, although some vectors take longer. */
    private static final int PIECES_PER_THREAD = 12;
    /** About what it costs to park a thread and wake it again. */
    private static final long SPIN_NANOS = 50_000;
    /** A helper then ends, so that a detector needs no closing. */
    private static final long IDLE_NANOS = 2_000_000_000L;

    private final Backend backend;
    private final Pipelines own;
    private final Helper[] helpers;
    private final AtomicInteger unclaimed = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    // The batch. It is written before any piece can be claimed, and read only by the holder of an unfinished piece.
    private @Nullable Observations observations;
    private @Nullable OutputBuffers out;
    private @Nullable Thread caller;
    private int pieceLength;
    private int pieces;

    public Crew(DetectorSpec spec, Backend backend, int threads) {
        this.backend = backend;
        own = new Pipelines(spec, Kernels.of(backend, spec.precision()));
        helpers = new Helper[threads - 1];
        Arrays.setAll(helpers, _ -> new Helper(new Pipelines(spec, Kernels.of(backend, spec.precision()))));
    }

    public Backend backend() {
        return backend;
    }

    /** Refuses memory that the helpers could not reach, even in a batch that is too small to share. */
    public void requireAccess(InputBuffers in, OutputBuffers out) {
        if (helpers.length > 0) {
            requireAccess("H", in.channels);
            requireAccess("y", in.received);
            requireAccess("the priors", in.priors);
            requireAccess("the status codes", out.status);
            requireAccess("the symbols", out.symbols);
            requireAccess("the bits", out.bits);
            requireAccess("the scores", out.scores);
            requireAccess("the LLRs", out.llrs);
        }
    }

    public void detect(Observations observations, OutputBuffers out) {
        if (helpers.length == 0 || observations.count() <= GRAIN) {
            own.detect(observations, 0, observations.count(), out);
            return;
        }
        this.observations = observations;
        this.out = out;
        caller = Thread.currentThread();
        pieceLength = pieceLength(observations);
        pieces = Math.ceilDiv(observations.count(), pieceLength);
        share();
        this.observations = null;
        this.out = null;
        Throwable thrown = failure;
        failure = null;
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void requireAccess(String what, @Nullable Entries buffer) {
        if (buffer != null && !buffer.numbers().isAccessibleBy(helpers[0].thread)) {
            throw new IllegalArgumentException(
                    "the memory of %s is confined to one thread, and this detector has %d: use Arena.ofShared(), or threads(1)"
                            .formatted(what, helpers.length + 1));
        }
    }

    /** Where each thread can have a piece of whole runs, the work on a shared H is not repeated. */
    private int pieceLength(Observations batch) {
        int threads = helpers.length + 1;
        long runs = (long) GRAIN * batch.vectorsPerChannel();
        int grain = 2 * runs * threads <= batch.count() ? (int) runs : GRAIN;
        return grain * Math.ceilDiv(Math.ceilDiv(batch.count(), PIECES_PER_THREAD * threads), grain);
    }

    private void share() {
        int needed = Math.min(helpers.length, pieces - 1);
        // Starting a thread can fail, and no piece may be under way then.
        for (int i = 0; i < needed; i++) {
            helpers[i].start();
        }
        unfinished.set(pieces);
        unclaimed.set(pieces);
        for (int i = 0; i < needed; i++) {
            LockSupport.unpark(helpers[i].thread);
        }
        work(own);
        for (long since = System.nanoTime(); unfinished.get() > 0; ) {
            pause(System.nanoTime() - since);
        }
    }

    private void work(Pipelines pipelines) {
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (unclaimed.compareAndSet(left, left - 1)) {
                detectPiece(pipelines, pieces - left);
            }
        }
    }

    private void detectPiece(Pipelines pipelines, int piece) {
        Thread waiting = caller;
        try {
            Observations batch = Objects.requireNonNull(observations);
            int from = piece * pieceLength;
            pipelines.detect(
                    batch, from, from + Math.min(pieceLength, batch.count() - from), Objects.requireNonNull(out));
        } catch (RuntimeException | Error thrown) {
            failure = thrown;
        }
        if (unfinished.decrementAndGet() == 0 && !Thread.currentThread().equals(waiting)) {
            LockSupport.unpark(waiting);
        }
    }

    private static void pause(long waitedNanos) {
        if (waitedNanos < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            LockSupport.parkNanos(IDLE_NANOS / 8);
        }
    }

    private final class Helper implements Runnable {
        private final Pipelines pipelines;
        private Thread thread = newThread();

        Helper(Pipelines pipelines) {
            this.pipelines = pipelines;
        }

        void start() {
            if (!thread.isAlive()) {
                thread = newThread();
                thread.start();
            }
        }

        private Thread newThread() {
            return Thread.ofPlatform()
                    .name("pnmimo helper")
                    .daemon()
                    .inheritInheritableThreadLocals(false)
                    .unstarted(this);
        }

        @Override
        public void run() {
            long idleSince = System.nanoTime();
            for (long idle = 0;
                    idle < IDLE_NANOS && !Thread.currentThread().isInterrupted();
                    idle = System.nanoTime() - idleSince) {
                if (unclaimed.get() > 0) {
                    work(pipelines);
                    idleSince = System.nanoTime();
                } else {
                    pause(idle);
                }
            }
        }
    }
}
