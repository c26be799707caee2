package org.pnmimo.capi;

import org.pnmimo.capi.Header.Batch;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.track.Track;
import org.pnmimo.track.Tracker;

/** A track, and the way of all but its decisions into a {@code pnmimo_batch}. */
final class NativeTrack {
    private final Track track;
    private final int phases;
    private final int channelLength;
    /** Empty unless the batch asks for them. */
    private final double[] channels;

    NativeTrack(Tracker tracker, Decisions decisions, int room, Struct<Batch> batch) {
        Link link = decisions.link();
        phases = link.streams() + link.receiveAntennas();
        channelLength = 2 * link.streams() * link.receiveAntennas();
        track = tracker.newTrack(decisions);
        channels = new double[batch.isSet(Batch.REFINED_CHANNELS) ? Math.multiplyExact(room, channelLength) : 0];
        if (channels.length > 0) {
            track.channels(channels);
        }
    }

    Track track() {
        return track;
    }

    boolean serves(Decisions decisions, Struct<Batch> batch) {
        return track.decisions().equals(decisions) && batch.isSet(Batch.REFINED_CHANNELS) == (channels.length > 0);
    }

    /** Writes behind the steps and the vectors that the batch's results already hold. */
    void writeSteps(Struct<Batch> batch, long steps, long vectors) {
        for (int step = 0; step < track.steps(); step++) {
            long place = steps + step;
            Memory.writeByte(batch.word(Batch.LOCKS), place, track.lock(step).code());
            Memory.writeReal(batch.word(Batch.NOISE_RATIOS), place, track.noiseRatio(step));
            for (int phase = 0; phase < phases; phase++) {
                Memory.writeReal(batch.word(Batch.PHASES_RAD), place * phases + phase, track.phaseRad(step, phase));
            }
        }
        Memory.writeReals(
                batch.word(Batch.REFINED_CHANNELS),
                vectors * channelLength,
                channels,
                track.decisions().count() * channelLength);
    }
}
