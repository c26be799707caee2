package org.pnmimo.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Link;

/** A capture with its link, read a chunk at a time on many threads. Memory does not depend on its length. */
public final class CaptureStream {
    private static final long MAX_CHUNK_BYTES = 4 << 20;
    private static final int MAX_CHUNK_VECTORS = 4096;
    /** Enough to fill the lanes of a detector. */
    private static final int MIN_SHARE_VECTORS = 32;

    private static final int CHUNKS_PER_THREAD = 8;
    /** All chunks together take at most one part in this many of the heap. */
    private static final int HEAP_PARTS = 8;
    /** What a thread needs besides its chunk: a detector's workspace is some tiles of matrices of this order. */
    private static final int WORKSPACE_BYTES_PER_SQUARED_SIZE = 512;

    /** What one thread does with each of its chunks. */
    public interface Worker {
        void process(Chunk chunk) throws IOException;
    }

    private final Link link;
    private final long vectors;
    private final boolean sharedChannel;
    private final Batch channels;
    private final Batch received;
    private final Optional<Batch> sent;
    private final Optional<Batch> priors;
    private final SnrSource snr;

    /** The SNR is {@code snrDb} if that is given, else that of the link's noise covariance, else the capture's. */
    public CaptureStream(Capture capture, Link link, @Nullable Double snrDb, boolean withPriors) throws IOException {
        this.link = link;
        vectors = capture.vectors();
        sharedChannel = capture.layout().shared();
        channels = capture.layout().channelBatch();
        received = capture.received();
        sent = capture.sent();
        priors = withPriors ? capture.priors(link.constellation().bitsPerSymbol()) : Optional.empty();
        if (snrDb != null) {
            snr = SnrSource.constant("--snr", snrDb);
        } else if (link.noiseCovariance().isPresent()) {
            snr = SnrSource.constant("S", link.noiseCovariance().get().snrDb());
        } else {
            snr = SnrSource.of(capture);
        }
    }

    /** The link that the capture is read for. */
    public Link link() {
        return link;
    }

    /**
     * Hands every vector to a worker once, in no fixed order. The first failure stops the rest.
     *
     * @param workers makes a thread's worker, given the most vectors that a chunk will hold
     * @param progress takes the fraction that is done, from any thread
     */
    public void run(int maxThreads, IntFunction<Worker> workers, DoubleConsumer progress) throws IOException {
        long budget = Runtime.getRuntime().maxMemory() / HEAP_PARTS;
        long size = (long) link.streams() + link.receiveAntennas();
        long threadBytes = WORKSPACE_BYTES_PER_SQUARED_SIZE * size * size + Region.BLOCK_BYTES;
        long useful = Math.min(Math.ceilDiv(vectors, MIN_SHARE_VECTORS), HEAP_PARTS / 2 * budget / threadBytes);
        int threads = Math.clamp(useful, 1, maxThreads);
        long share = Math.max(MIN_SHARE_VECTORS, vectors / threads / CHUNKS_PER_THREAD);
        long fitting = Math.min(MAX_CHUNK_BYTES, budget / threads) / bytesPerVector();
        int capacity = Math.clamp(Math.min(share, fitting), 1, MAX_CHUNK_VECTORS);
        AtomicLong next = new AtomicLong();
        List<Future<?>> running = new ArrayList<>();
        // These futures, unlike completable ones, record a failure even when the heap is full.
        try (ExecutorService pool = Executors.newFixedThreadPool(threads)) {
            for (int thread = 0; thread < threads; thread++) {
                running.add(pool.submit(() -> {
                    work(capacity, workers, next, progress);
                    return null;
                }));
            }
        }
        for (Future<?> ended : running) {
            if (ended.state() == Future.State.FAILED) {
                switch (ended.exceptionNow()) {
                    case RuntimeException cause -> throw cause;
                    case Error cause -> throw cause;
                    case IOException cause -> throw cause;
                    case Throwable cause -> throw new IllegalStateException(cause);
                }
            }
        }
    }

    long vectors() {
        return vectors;
    }

    boolean hasSent() {
        return sent.isPresent();
    }

    Chunk newChunk(int capacity) throws IOException {
        Chunk chunk = new Chunk(link, capacity, sharedChannel, priors.isPresent());
        if (sharedChannel) {
            channels.read(0, 1, true, chunk.channels);
        }
        return chunk;
    }

    void read(long first, int count, Chunk chunk) throws IOException {
        if (!sharedChannel) {
            channels.read(first, count, true, chunk.channels);
        }
        received.read(first, count, true, chunk.received);
        snr.read(first, count, chunk.snrDb);
        if (sent.isPresent()) {
            sent.get().read(first, count, true, chunk.sent());
        }
        if (priors.isPresent()) {
            priors.get().read(first, count, false, chunk.priors);
        }
        chunk.filled(first, count);
    }

    private void work(int capacity, IntFunction<Worker> workers, AtomicLong next, DoubleConsumer progress)
            throws IOException {
        try {
            Worker worker = workers.apply(capacity);
            Chunk chunk = newChunk(capacity);
            for (long first = next.getAndAdd(capacity); first < vectors; first = next.getAndAdd(capacity)) {
                read(first, (int) Math.min(capacity, vectors - first), chunk);
                worker.process(chunk);
                progress.accept((double) first / vectors);
            }
        } finally {
            // After a failure, this leaves nothing for the others to take.
            next.set(vectors);
        }
    }

    /** H, y and x, with room for priors, LLRs and their copy on the way out. */
    private long bytesPerVector() {
        long perStream = (sharedChannel ? 0 : 2L * link.receiveAntennas())
                + 4L * (1 + link.constellation().bitsPerSymbol());
        return Double.BYTES * (perStream * link.streams() + 2L * link.receiveAntennas() + 4);
    }
}
