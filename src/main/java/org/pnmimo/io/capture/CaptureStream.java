package org.pnmimo.io.capture;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Strides;
import org.pnmimo.io.layout.BatchGrid;
import org.pnmimo.model.Link;

/** A capture with its link, read a chunk at a time on many threads. Memory does not depend on its length. */
public final class CaptureStream {
    private static final long MAX_CHUNK_BYTES = 4 << 20;
    private static final int MAX_CHUNK_VECTORS = 4096;
    /** Enough to fill the lanes of a detector. */
    private static final int MIN_SHARE_VECTORS = 32;
    /** Pieces start this small, and double while they are quick, so that progress moves on a slow link too. */
    private static final int FIRST_PIECE_VECTORS = 8;

    private static final long QUICK_NANOS = 250_000_000;
    private static final int CHUNKS_PER_THREAD = 8;
    /** All chunks together take at most one part in this many of the heap. */
    private static final int HEAP_PARTS = 8;
    /** What a thread needs besides its chunk: a detector's workspace is some tiles of matrices of this order. */
    private static final int WORKSPACE_BYTES_PER_SQUARED_SIZE = 512;

    /** The arrays that are read only if the command can use them. */
    public enum Extra {
        PRIORS,
        PILOTS,
        /** The command can do without H. Chunks then hold an H of zeros. */
        WITHOUT_CHANNELS
    }

    private final Link link;
    private final BatchGrid grid;
    private final Noise noise;
    private final boolean hasChannels;
    private final ItemReader channels;
    private final ItemReader received;
    private final Optional<ItemReader> sent;
    private final Optional<ItemReader> priors;
    private final Optional<ItemReader> pilots;
    private final Optional<ItemReader> mask;

    /** {@code white} is the link without its noise. */
    public CaptureStream(StoredCapture capture, Link white, Noise noise, Set<Extra> extras) throws IOException {
        hasChannels = capture.hasChannels();
        if (!hasChannels && !extras.contains(Extra.WITHOUT_CHANNELS)) {
            throw capture.lacksChannels();
        }
        this.noise = noise;
        link = noise.applyTo(white);
        grid = capture.grid();
        channels = capture.layout().channels();
        received = capture.received();
        sent = capture.sent();
        priors = extras.contains(Extra.PRIORS)
                ? capture.priors(link.constellation().bitsPerSymbol())
                : Optional.empty();
        pilots = extras.contains(Extra.PILOTS) ? capture.pilots() : Optional.empty();
        mask = sent.isPresent() || pilots.isPresent() ? capture.pilotMask() : Optional.empty();
    }

    /** The link that the capture is read for. */
    public Link link() {
        return link;
    }

    public BatchGrid grid() {
        return grid;
    }

    public boolean hasChannels() {
        return hasChannels;
    }

    public boolean hasSent() {
        return sent.isPresent();
    }

    public boolean hasPilots() {
        return pilots.isPresent();
    }

    /**
     * Hands every vector to a worker once, in no fixed order, with those that share H together. The first failure stops
     * the rest.
     *
     * @param workers makes a thread's worker, given the most vectors that a chunk will hold
     * @param progress takes the number of vectors that are done, from any thread
     */
    public void runByChannel(int maxThreads, IntFunction<ChunkWorker> workers, LongConsumer progress)
            throws IOException {
        run(this::variesAlong, maxThreads, workers, progress);
    }

    /** The same, but each chunk holds consecutive vectors. */
    public void runInOrder(int maxThreads, IntFunction<ChunkWorker> workers, LongConsumer progress) throws IOException {
        boolean varies = grid.along(this::variesAlong).rank() > 0;
        run(_ -> varies, maxThreads, workers, progress);
    }

    /** Buffers for {@link #read}, in which each vector has its own H. */
    public Chunk newChunk(int capacity) {
        return newChunk(capacity, 1, hasChannels);
    }

    /** The same with one H of zeros, for a caller that needs few of the matrices and uses {@link #readChannels}. */
    public Chunk newChunkWithoutChannels(int capacity) {
        return newChunk(capacity, 1, false);
    }

    /** Reads H at the vectors with these numbers: complex, of shape (count, nr, nt). */
    public void readChannels(IntToLongFunction vectors, int count, double[] target) throws IOException {
        channels.read(vectors, count, true, target);
    }

    /** Reads one or more vectors from place {@code first} on, in an order such as {@link BatchGrid#inTimeOrder}. */
    public void read(Strides order, long first, int count, Chunk chunk) throws IOException {
        read(order::offset, first, count, chunk);
    }

    /** The same, for any numbering of places. */
    public void read(LongUnaryOperator vectorAt, long first, int count, Chunk chunk) throws IOException {
        for (int i = 0; i < count; i++) {
            chunk.vectors[i] = vectorAt.applyAsLong(first + i);
        }
        fill(chunk, count);
    }

    /** How many vectors to {@link #read} at a time. */
    public int pieceVectors() {
        return Math.clamp(MAX_CHUNK_BYTES / bytesPerVector(false), 1, MAX_CHUNK_VECTORS);
    }

    /** How many threads half of the heap has room for, if each holds this many vectors; perhaps 0. */
    public long threadsWithRoomFor(long vectors) {
        return Runtime.getRuntime().maxMemory() / 2 / (workspaceBytes() + vectors * bytesPerVector(false));
    }

    private boolean variesAlong(int axis) {
        return channels.variesAlong(axis) || noise.variesAlong(axis);
    }

    private void run(IntPredicate ownAxes, int maxThreads, IntFunction<ChunkWorker> workers, LongConsumer progress)
            throws IOException {
        long vectors = grid.vectors();
        Strides own = grid.along(ownAxes);
        long budget = Runtime.getRuntime().maxMemory() / HEAP_PARTS;
        long useful = Math.min(Math.ceilDiv(vectors, MIN_SHARE_VECTORS), HEAP_PARTS / 2 * budget / workspaceBytes());
        int threads = Math.clamp(useful, 1, maxThreads);
        long share = Math.max(MIN_SHARE_VECTORS, vectors / threads / CHUNKS_PER_THREAD);
        long fitting = Math.min(MAX_CHUNK_BYTES, budget / threads) / bytesPerVector(own.count() == 1);
        int capacity = Math.clamp(Math.min(share, fitting), 1, MAX_CHUNK_VECTORS);
        Pieces pieces = new Pieces(own, grid.along(ownAxes.negate()), capacity);
        AtomicLong done = new AtomicLong();
        progress.accept(0);
        Threads.run(threads, () -> work(pieces, capacity, workers, count -> progress.accept(done.addAndGet(count))));
    }

    private long workspaceBytes() {
        long size = (long) link.streams() + link.receiveAntennas();
        return WORKSPACE_BYTES_PER_SQUARED_SIZE * size * size + Region.BLOCK_BYTES;
    }

    private void work(Pieces pieces, int capacity, IntFunction<ChunkWorker> workers, LongConsumer finished)
            throws IOException {
        try {
            ChunkWorker worker = workers.apply(capacity);
            Chunk chunk = null;
            int wanted = Math.min(FIRST_PIECE_VECTORS, capacity);
            for (Pieces.Piece piece = pieces.next(wanted); piece != null; piece = pieces.next(wanted)) {
                if (chunk == null || chunk.run != piece.run()) {
                    chunk = newChunk(pieces.maxRuns(piece.run()), piece.run(), hasChannels);
                }
                pieces.number(piece, chunk.vectors);
                int count = piece.runs() * piece.run();
                fill(chunk, count);
                long start = System.nanoTime();
                worker.process(chunk);
                wanted = System.nanoTime() - start < QUICK_NANOS ? Math.min(2 * wanted, capacity) : wanted;
                finished.accept(count);
            }
        } finally {
            // After a failure, this leaves nothing for the others to take.
            pieces.stop();
        }
    }

    private Chunk newChunk(int runs, int run, boolean withChannels) {
        Chunk.Contents contents =
                new Chunk.Contents(withChannels, priors.isPresent(), pilots.isPresent(), mask.isPresent());
        return new Chunk(link, runs, run, noise, contents);
    }

    private void fill(Chunk chunk, int count) throws IOException {
        IntToLongFunction vectors = chunk::vector;
        IntToLongFunction runStarts = run -> chunk.vector(run * chunk.run);
        int runs = count / chunk.run;
        chunk.observations().count(count);
        if (chunk.hasChannels) {
            readChannels(runStarts, runs, chunk.channels);
        }
        received.read(vectors, count, true, chunk.received);
        chunk.noise.read(vectors, count, runStarts, runs);
        read(sent, chunk, true, chunk.sent());
        read(pilots, chunk, true, chunk.pilots());
        read(priors, chunk, false, chunk.priors);
        read(mask, chunk, false, chunk.mask);
        chunk.markKnown();
    }

    private static void read(Optional<ItemReader> array, Chunk chunk, boolean complex, double[] target)
            throws IOException {
        if (array.isPresent()) {
            array.get().read(chunk::vector, chunk.observations().count(), complex, target);
        }
    }

    /** H, y, x and the noise, with room for pilots, priors, LLRs and their copy on the way out. */
    private long bytesPerVector(boolean oneChannel) {
        long perRun = 2L * link.receiveAntennas() * link.streams() + noise.numbersPerRun();
        long perStream = 4L * (2 + link.constellation().bitsPerSymbol());
        return Double.BYTES
                * ((oneChannel ? 0 : perRun) + perStream * link.streams() + 2L * link.receiveAntennas() + 8);
    }
}
