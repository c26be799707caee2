package org.pnmimo.cli.capture;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.SequencedMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.io.capture.EvenSample;
import org.pnmimo.io.capture.PhaseOverride;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.track.Learner;
import org.pnmimo.track.LinkFit;
import org.pnmimo.track.Quantity;

/** Shows a {@link Learner} no more of a capture than it would keep, and words what it finds. */
final class Learning {
    private static final int KEPT_VECTORS = 8192;
    private static final int KEPT_SUBCARRIERS = 64;

    private final CaptureStream stream;
    private final Learner learner;
    private final Chunk chunk;

    private Learning(CaptureStream stream, Learner.Builder learner) {
        this.stream = stream;
        this.learner = learner.build();
        chunk = stream.newChunk(stream.pieceVectors());
    }

    /** Learns from vectors all over the capture or, with frames, from the starts of frames all over it. */
    static LinkFit fit(CaptureStream stream, Learner.Builder learner, @Nullable FrameLayout frames) throws IOException {
        return frames == null
                ? new Learning(stream, learner).fitVectors()
                : new Learning(stream, learner.tracking(true).vectorsPerStep(frames.vectorsPerStep()))
                        .fitFrames(frames);
    }

    static void tell(LinkFit fit, Reporter reporter) {
        if (fit.oscillators() != Oscillators.INDEPENDENT) {
            reporter.note("the fit has --oscillators " + fit.oscillators());
        }
        boolean followsChannel = fit.channelError() + fit.channelDrift() > 0;
        if (followsChannel) {
            reporter.note(String.format(
                    Locale.ROOT,
                    "H is followed: its entries start off by %.2g and drift by %.2g a step (standard deviations)",
                    Math.sqrt(fit.channelError()),
                    Math.sqrt(fit.channelDrift())));
        }
        if (fit.estimates().isEmpty()) {
            if (!followsChannel && fit.oscillators() == Oscillators.INDEPENDENT) {
                reporter.warn("--learn has no effect, as the flags give all that it could learn");
            }
            return;
        }
        boolean coloured = fit.estimates().containsKey(Quantity.SNR_DB)
                && fit.link().noiseCovariance().isPresent();
        reporter.note(fit.estimates().entrySet().stream()
                .map(learnt -> String.format(
                        Locale.ROOT,
                        learnt.getKey() == Quantity.SNR_DB ? "%s %.2f (%.2f to %.2f)" : "%s %.3f (%.3f to %.3f)",
                        learnt.getKey(),
                        learnt.getValue().value(),
                        learnt.getValue().low(),
                        learnt.getValue().high()))
                .collect(Collectors.joining(
                        ", ",
                        "learnt, with 95% intervals: ",
                        coloured ? ", and a covariance S of coloured noise" : "")));
        fit.caveats().forEach(reporter::warn);
    }

    /** The summary's cells. What was given has its value, and no interval. */
    static SequencedMap<String, @Nullable Object> cells(
            LinkFit fit, @Nullable Double givenSnrDb, boolean walks, boolean intervals) {
        Link link = fit.link();
        int streams = link.streams();
        double[][] white = link.phaseCovarianceRad2();
        double[][] step = Link.of(streams, link.receiveAntennas(), link.constellation(), fit.walk())
                .phaseCovarianceRad2();
        SequencedMap<Quantity, @Nullable Double> values = new LinkedHashMap<>();
        values.put(Quantity.SNR_DB, givenSnrDb);
        values.put(Quantity.TX_PHASE_NOISE, PhaseOverride.meanDegrees(white, 0, streams));
        values.put(Quantity.RX_PHASE_NOISE, PhaseOverride.meanDegrees(white, streams, white.length));
        if (walks) {
            values.put(Quantity.TX_PHASE_WALK, PhaseOverride.meanDegrees(step, 0, streams));
            values.put(Quantity.RX_PHASE_WALK, PhaseOverride.meanDegrees(step, streams, step.length));
        }
        SequencedMap<String, @Nullable Object> cells = new LinkedHashMap<>();
        values.forEach((quantity, given) -> {
            LinkFit.Estimate learnt = fit.estimates().get(quantity);
            cells.put(quantity.toString(), learnt == null ? given : Double.valueOf(learnt.value()));
            if (intervals) {
                cells.put(quantity + "_low", learnt == null ? null : learnt.low());
                cells.put(quantity + "_high", learnt == null ? null : learnt.high());
            }
        });
        return cells;
    }

    private LinkFit fitVectors() throws IOException {
        EvenSample sample = new EvenSample(stream.grid().vectors(), KEPT_VECTORS);
        add(sample::place, sample.size());
        return learner.fit();
    }

    private LinkFit fitFrames(FrameLayout frames) throws IOException {
        int keptSteps = KEPT_VECTORS / Math.min(frames.vectorsPerStep(), KEPT_SUBCARRIERS);
        int steps = Math.clamp(frames.stepsPerFrame(), 1, keptSteps / 2);
        EvenSample sample = new EvenSample(frames.count(), keptSteps / steps);
        for (int i = 0; i < sample.size(); i++) {
            long frame = sample.place(i);
            add(
                    place -> frames.vector(frame, place),
                    Math.min(frames.vectorsIn(frame), (long) steps * frames.vectorsPerStep()));
            learner.endFrame();
        }
        return learner.fit();
    }

    private void add(LongUnaryOperator vectors, long count) throws IOException {
        for (long first = 0; first < count; first += stream.pieceVectors()) {
            stream.read(vectors, first, (int) Math.min(stream.pieceVectors(), count - first), chunk);
            learner.add(
                    chunk.observations(),
                    stream.hasPilots() ? chunk.pilots() : null,
                    stream.hasPilots() ? chunk.known() : null);
        }
    }
}
