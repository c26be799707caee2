package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.Track;
import org.pnmimo.track.Tracker;

/** What stands behind {@code pnmimo_track}. */
final class NativeTracker {
    private final Tracker tracker;
    private final BatchWriter writer;
    private final int vectorsPerStep;
    private final int phases;
    private final boolean soft;
    private final int[] symbols;
    private final double[] llrs;
    private Track track;
    private int longestPiece;
    private long heldVectors;

    private NativeTracker(Tracker tracker, Link link, int vectorsPerStep, boolean soft) {
        this.tracker = tracker;
        this.vectorsPerStep = vectorsPerStep;
        this.soft = soft;
        writer = new BatchWriter(link);
        phases = link.streams() + link.receiveAntennas();
        symbols = new int[link.streams()];
        llrs = new double[symbols.length * link.constellation().bitsPerSymbol()];
        track = tracker.newTrack(0);
    }

    /** Null for options without tracking. */
    static @Nullable NativeTracker of(OptionsReader options, LinkReader links, DetectorSettings detector) {
        PhaseNoise walk = links.degrees(Options.TX_PHASE_WALK_DEGREES, Options.RX_PHASE_WALK_DEGREES);
        if (!options.isSet(Options.TRACKING)) {
            if (options.real(Options.TX_PHASE_WALK_DEGREES) != 0 || options.real(Options.RX_PHASE_WALK_DEGREES) != 0) {
                throw new IllegalArgumentException("a walk needs tracking set");
            }
            return null;
        }
        Link link = links.link();
        Tracker.Builder builder = Tracker.of(link, walk)
                .detector(detector)
                .vectorsPerStep(vectorsPerStep(options))
                .soft(detector.soft());
        options.choice(Options.LLR_SIGN, LlrSign.values()).ifPresent(builder::llrSign);
        options.given(Options.DELAY_STEPS).map(options::integer).ifPresent(builder::delaySteps);
        options.realBehind(Options.MAX_OFFSET_DEGREES).ifPresent(builder::maxOffsetDegrees);
        return new NativeTracker(builder.build(), link, vectorsPerStep(options), detector.soft());
    }

    static int vectorsPerStep(OptionsReader options) {
        return options.given(Options.VECTORS_PER_STEP).map(options::integer).orElse(1);
    }

    long delayVectors() {
        return (long) tracker.delaySteps() * vectorsPerStep;
    }

    void track(Struct<Batch> batch, int count, BatchReader reader) {
        int room = batch.isSet(Batch.ROOM) ? batch.count(Batch.ROOM) : count;
        if (room < heldVectors + count) {
            throw new IllegalArgumentException(
                    "room must be at least the count of %d plus the %d vectors held back, found %d"
                            .formatted(count, heldVectors, room));
        }
        if (!batch.isSet(Batch.FINISHED)) {
            throw new IllegalArgumentException("finished must not be NULL");
        }
        Decisions out = writer.of(batch, room);
        out.begin(room, soft);
        int finished = 0;
        if (count > longestPiece) {
            track = tracker.newTrack(count);
            longestPiece = count;
        }
        if (count > 0) {
            tracker.track(reader.of(batch, count), reader.pilots(batch, count), track);
            finished = append(batch, out, finished);
        }
        if (batch.isSet(Batch.ENDS_FRAME)) {
            tracker.finish(track);
            finished = append(batch, out, finished);
        }
        heldVectors += count - finished;
        Memory.ALL.set(JAVA_LONG_UNALIGNED, batch.word(Batch.FINISHED), finished);
    }

    /** Writes the track behind the vectors that are there, and returns how many there are then. */
    private int append(Struct<Batch> batch, Decisions out, int written) {
        Decisions decisions = track.decisions();
        int bits = llrs.length / symbols.length;
        for (int vector = 0; vector < decisions.count(); vector++) {
            for (int stream = 0; stream < symbols.length; stream++) {
                symbols[stream] = decisions.symbol(vector, stream);
                for (int bit = 0; soft && bit < bits; bit++) {
                    llrs[stream * bits + bit] = decisions.llr(vector, stream, bit);
                }
            }
            out.set(written + vector, decisions.status(vector), decisions.score(vector), symbols, llrs);
        }
        for (int step = 0; step < track.steps(); step++) {
            long place = (long) written / vectorsPerStep + step;
            Memory.writeByte(batch.word(Batch.LOCKS), place, track.lock(step).code());
            for (int phase = 0; phase < phases; phase++) {
                Memory.writeReal(batch.word(Batch.PHASES_RAD), place * phases + phase, track.phaseRad(step, phase));
            }
        }
        return written + decisions.count();
    }
}
