package org.pnmimo.track;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.track.loop.Loop;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Step;
import org.pnmimo.track.loop.Turns;
import org.pnmimo.track.loop.Vectors;

/** Writes the steps that the loop finishes to a {@link Track}. */
final class TrackWriter implements Loop.Sink {
    private final PhaseSpace space;
    private final Loop loop;
    private final boolean soft;
    private final double llrSign;
    private final boolean genie;
    private final Turns turns;
    private final int[] symbols;
    private final double[] llrs;
    private @Nullable Track track;
    /** The vectors that have come in. The last step of a frame may lack some. */
    private int available;

    TrackWriter(PhaseSpace space, Loop loop, boolean soft, LlrSign llrSign, boolean genie) {
        this.space = space;
        this.loop = loop;
        this.soft = soft;
        this.llrSign = llrSign == LlrSign.POSITIVE_ZERO ? 1 : -1;
        this.genie = genie;
        turns = new Turns(space);
        symbols = new int[space.streams];
        llrs = new double[space.streams * space.link.constellation().bitsPerSymbol()];
    }

    void begin(Track out, int vectors) {
        out.decisions.begin(vectors, soft);
        loop.score(BufferAccess.outputsOf(out.decisions).scores != null);
        out.firstStep = loop.firstHeld();
        out.steps = 0;
        track = out;
        available = vectors;
    }

    void end() {
        Track out = Objects.requireNonNull(track);
        out.decisions.begin(Math.min(out.steps * space.width, available), soft);
        track = null;
    }

    @Override
    public void finished(Step step, Lock lock, double level) {
        Track out = Objects.requireNonNull(track);
        if (genie) {
            loop.detectPilots(step);
        }
        if (out.channels.length > 0) {
            turns.set(step.phases);
        }
        for (int vector = 0, at = out.steps * space.width; vector < space.width && at < available; vector++, at++) {
            if (out.channels.length > 0) {
                turns.turnChannel(step.vectors, vector, out.channels, 2 * at * space.antennas * space.streams);
            }
            if (step.vectors.isValid(vector)) {
                write(step.vectors, vector, lock == Lock.LOST ? 0 : loop.confidence(step, vector, level), out, at);
            } else {
                out.decisions.setInvalid(at);
            }
        }
        for (int phase = 0; phase < space.size; phase++) {
            out.phasesRad[out.steps * space.size + phase] = space.phaseRad(phase, step.phases);
        }
        out.noiseRatios[out.steps] = level;
        out.locks[out.steps++] = lock;
    }

    private void write(Vectors vectors, int vector, double confidence, Track out, int at) {
        for (int stream = 0; stream < symbols.length; stream++) {
            symbols[stream] = vectors.symbols[vector * symbols.length + stream];
        }
        for (int i = 0; soft && i < llrs.length; i++) {
            // Adding zero makes −0 equal to +0.
            llrs[i] = llrSign * confidence * vectors.llrs[vector * llrs.length + i] + 0.0;
        }
        out.decisions.set(at, vectors.status[vector], vectors.scores[vector], symbols, llrs);
    }
}
