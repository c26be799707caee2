package org.pnmimo.cli.capture;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.io.capture.Threads;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.model.Backend;
import org.pnmimo.track.Track;
import org.pnmimo.track.Tracker;

/** Streams each frame of a capture through a tracker. A thread takes whole frames, so no result depends on threads. */
final class FrameTracking {
    /** Takes the steps that are finished, with their vectors: those of a frame in order, and from one thread. */
    interface Listener {
        /** {@code channels} has each vector's H as it was followed, if that was asked for. */
        void finished(long frame, Chunk chunk, Track track, double[] channels) throws IOException;
    }

    private final CaptureStream stream;
    private final FrameLayout frames;
    private final Tracker.Builder trackers;
    private final Tracker first;
    private final int pieceVectors;
    /** The most that one call of the tracker finishes. */
    private final int heldVectors;

    /** Refuses at once a tracker that cannot be built. */
    FrameTracking(CaptureStream stream, FrameLayout frames, Tracker.Builder trackers) {
        this.stream = stream;
        this.frames = frames;
        this.trackers = trackers;
        first = trackers.build();
        pieceVectors = Math.clamp(frames.vectorsPerFrame(), 1, stream.pieceVectors());
        heldVectors = Math.clamp(
                frames.vectorsPerFrame(), 1, pieceVectors + (first.delaySteps() + 1) * frames.vectorsPerStep());
    }

    Backend backend() {
        return first.backend();
    }

    void run(int maxThreads, boolean wantsChannels, Listener listener) throws IOException {
        // A tracker's window, its queue and the two chunks.
        long room = stream.threadsWithRoomFor(3L * first.delaySteps() * frames.vectorsPerStep() + 2L * pieceVectors);
        AtomicLong next = new AtomicLong();
        AtomicBoolean taken = new AtomicBoolean();
        AtomicBoolean failed = new AtomicBoolean();
        Threads.run(Math.clamp(Math.min(frames.count(), room), 1, maxThreads), () -> {
            try {
                work(taken.getAndSet(true) ? trackers.build() : first, next, failed, wantsChannels, listener);
            } catch (IOException | RuntimeException | Error failure) {
                failed.set(true);
                throw failure;
            }
        });
    }

    private void work(Tracker tracker, AtomicLong next, AtomicBoolean failed, boolean wantsChannels, Listener listener)
            throws IOException {
        Track track = tracker.newTrack(pieceVectors);
        Chunk piece = stream.newChunk(pieceVectors);
        Chunk finished = stream.newChunk(heldVectors);
        int entries = 2 * stream.link().receiveAntennas() * stream.link().streams();
        double[] channels = new double[wantsChannels ? Math.multiplyExact(tracker.capacity(pieceVectors), entries) : 0];
        if (wantsChannels) {
            track.channels(channels);
        }
        for (long frame = next.getAndIncrement(); frame < frames.count(); frame = next.getAndIncrement()) {
            long length = frames.vectorsIn(frame);
            for (long place = 0; place < length; place += pieceVectors) {
                if (failed.get()) {
                    return;
                }
                read(frame, place, (int) Math.min(pieceVectors, length - place), piece);
                tracker.track(
                        piece.observations(),
                        stream.hasPilots() ? piece.pilots() : null,
                        stream.hasPilots() ? piece.known() : null,
                        track);
                handOn(frame, track, channels, finished, listener);
            }
            tracker.finish(track);
            handOn(frame, track, channels, finished, listener);
        }
    }

    /** The tracker lags behind what was read, so the finished vectors are read again. */
    private void handOn(long frame, Track track, double[] channels, Chunk finished, Listener listener)
            throws IOException {
        if (track.steps() > 0) {
            read(
                    frame,
                    track.firstStep() * frames.vectorsPerStep(),
                    track.decisions().count(),
                    finished);
            listener.finished(frame, finished, track, channels);
        }
    }

    private void read(long frame, long from, int count, Chunk chunk) throws IOException {
        stream.read(place -> frames.vector(frame, place), from, count, chunk);
    }
}
