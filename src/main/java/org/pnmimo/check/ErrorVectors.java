package org.pnmimo.check;

import java.util.LinkedHashMap;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Status;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.track.Lock;
import org.pnmimo.track.Track;
import org.pnmimo.track.loop.OwnPhases;

/**
 * Each stream's error vector magnitude, √(Σ|x̂ − x|² / Σ|x|²). Here x̂ is zero-forced with the phases removed, and x is what
 * was sent or else what was decided. Pilots and lost steps are left out. Any thread may add to it.
 */
public final class ErrorVectors {
    /** The order of the sums depends on the threads, and so do the digits beyond these. */
    private static final double STEPS_PER_PERCENT = 1e4;

    private final Link link;
    private final boolean hasSent;
    private final double[] errors;
    private final double[] energies;

    public ErrorVectors(CaptureStream capture) {
        link = capture.link();
        hasSent = capture.hasSent();
        errors = new double[link.streams()];
        energies = new double[link.streams()];
    }

    /** Adds vectors that were detected each by itself, under the phases that fit their own decisions. */
    public void add(Chunk chunk, Decisions decisions) {
        OwnPhases phases = new OwnPhases(link);
        double[] channel = new double[2 * link.receiveAntennas() * link.streams()];
        for (int vector = 0; vector < decisions.count(); vector++) {
            if (decisions.status(vector) != Status.INVALID) {
                double[] points = points(chunk, decisions, vector);
                phases.turnChannel(chunk.observations(), vector, points, channel);
                add(chunk, vector, channel, points);
            }
        }
    }

    /** Adds steps with each vector's H as it was followed. */
    public void addTracked(Chunk chunk, Track track, double[] channels, int vectorsPerStep) {
        double[] channel = new double[2 * link.receiveAntennas() * link.streams()];
        for (int vector = 0; vector < track.decisions().count(); vector++) {
            if (track.decisions().status(vector) != Status.INVALID
                    && track.lock(vector / vectorsPerStep) != Lock.LOST) {
                System.arraycopy(channels, vector * channel.length, channel, 0, channel.length);
                add(chunk, vector, channel, points(chunk, track.decisions(), vector));
            }
        }
    }

    /** Adds the slot that a receiver has just decided, with its leaks removed too. */
    public void addSlot(Chunk chunk, Decisions decisions, SlotReceiver receiver) {
        double[] equalised = new double[2 * link.streams()];
        for (int place = 0; place < decisions.count(); place++) {
            if (decisions.status(place) != Status.INVALID) {
                receiver.copyEqualised(place, equalised, 0);
                addEqualised(chunk, place, equalised, points(chunk, decisions, place));
            }
        }
    }

    /** The percentages by name; null for a stream that carried no data. */
    public synchronized SequencedMap<String, @Nullable Object> cells() {
        SequencedMap<String, @Nullable Object> cells = new LinkedHashMap<>();
        for (int stream = 0; stream < errors.length; stream++) {
            double percent = 100 * Math.sqrt(errors[stream] / energies[stream]);
            cells.put(
                    "evm_percent_" + stream,
                    energies[stream] > 0 ? Math.rint(percent * STEPS_PER_PERCENT) / STEPS_PER_PERCENT : null);
        }
        return cells;
    }

    /** The decided points, and any pilots that the chunk knows. */
    private double[] points(Chunk chunk, Decisions decisions, int vector) {
        double[] points = new double[2 * link.streams()];
        for (int stream = 0, at = vector * link.streams(); stream < link.streams(); stream++, at++) {
            int symbol = decisions.symbol(vector, stream);
            boolean known = chunk.known().length > 0 && chunk.known()[at];
            points[2 * stream] =
                    known ? chunk.pilots()[2 * at] : link.constellation(stream).real(symbol);
            points[2 * stream + 1] = known
                    ? chunk.pilots()[2 * at + 1]
                    : link.constellation(stream).imaginary(symbol);
        }
        return points;
    }

    private void add(Chunk chunk, int vector, double[] channel, double[] decided) {
        double[] received = new double[2 * link.receiveAntennas()];
        chunk.observations().copyReceived(vector, 1, received, 0);
        addEqualised(chunk, vector, ZeroForcing.equalise(channel, received), decided);
    }

    private void addEqualised(Chunk chunk, int vector, double[] equalised, double[] decided) {
        double[] truth = hasSent ? chunk.sent() : decided;
        synchronized (this) {
            for (int stream = 0; stream < link.streams(); stream++) {
                int at = 2 * ((hasSent ? vector * link.streams() : 0) + stream);
                double re = equalised[2 * stream] - truth[at];
                double im = equalised[2 * stream + 1] - truth[at + 1];
                if (!chunk.isPilot(vector, stream) && Double.isFinite(re * re + im * im)) {
                    errors[stream] += re * re + im * im;
                    energies[stream] += truth[at] * truth[at] + truth[at + 1] * truth[at + 1];
                }
            }
        }
    }
}
