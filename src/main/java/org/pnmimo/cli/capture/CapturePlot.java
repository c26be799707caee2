package org.pnmimo.cli.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pnmimo.check.ZeroForcing;
import org.pnmimo.detect.Detector;
import org.pnmimo.io.AtomicOutput;
import org.pnmimo.io.array.Strides;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.io.capture.EvenSample;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Status;
import org.pnmimo.plot.ChartFile;
import org.pnmimo.plot.TrackingChart;
import org.pnmimo.track.Lock;
import org.pnmimo.track.Track;
import org.pnmimo.track.Tracker;

/** The picture of {@code detect --plot}. */
final class CapturePlot {
    private static final int SAMPLED_VECTORS = 2000;

    private final Link link;
    private final TrackingChart chart;
    private final double[] channel;
    private final double[] received;
    private final double[] phasesRad;

    CapturePlot(Link link) {
        this.link = link;
        chart = new TrackingChart(link.streams(), link.receiveAntennas());
        channel = new double[2 * link.streams() * link.receiveAntennas()];
        received = new double[2 * link.receiveAntennas()];
        phasesRad = new double[link.streams() + link.receiveAntennas()];
    }

    /** Checks that the picture can go there. Call it before the work. */
    static ChartFile file(Path path, List<Path> inputs) throws IOException {
        AtomicOutput.requireDistinct(path, inputs);
        return ChartFile.of(path);
    }

    /** Takes the next steps of the first frame, with their H as it was followed. */
    void add(Chunk chunk, Track track, double[] followed, int vectorsPerStep) {
        for (int vector = 0; vector < track.decisions().count(); vector++) {
            int step = vector / vectorsPerStep;
            if (vector % vectorsPerStep == 0) {
                Arrays.setAll(phasesRad, oscillator -> track.phaseRad(step, oscillator));
                chart.addStep(phasesRad, track.lock(step) == Lock.LOST);
            }
            if (track.decisions().status(vector) != Status.INVALID && !hasPilot(chunk, vector)) {
                System.arraycopy(followed, vector * channel.length, channel, 0, channel.length);
                chunk.observations().copyReceived(vector, 1, received, 0);
                chart.addVector(ZeroForcing.turned(channel, received.length / 2, phasesRad, -1), received, phasesRad);
            }
        }
    }

    void writeTracked(ChartFile file, FrameLayout frames) throws IOException {
        if (frames.count() > 1) {
            chart.note("The first of " + frames.count() + " frames is drawn.");
        }
        file.write(chart.draw());
    }

    /** Draws a sample of a capture that was not tracked. A tracker with no walk gives each vector's own phases. */
    void writeUntracked(ChartFile file, CaptureStream stream, Function<Link, Detector.Builder> detectors)
            throws IOException {
        boolean turns = Arrays.stream(link.phaseCovarianceRad2())
                .flatMapToDouble(Arrays::stream)
                .anyMatch(entry -> entry != 0);
        Tracker tracker =
                Tracker.of(link, PhaseNoise.none()).detector(detectors).build();
        Track track = tracker.newTrack(1);
        Chunk one = stream.newChunk(1);
        Strides order = stream.grid().inTimeOrder();
        EvenSample sample = new EvenSample(order.count(), SAMPLED_VECTORS);
        // Without the priors and the S of each vector, which a tracker refuses.
        Observations plain = Observations.of(link, channel, received);
        for (int i = 0; i < sample.size(); i++) {
            stream.read(order, sample.place(i), 1, one);
            double snrDb = 10 * Math.log10(one.observations().snr(0));
            if (hasPilot(one, 0) || !Double.isFinite(snrDb)) {
                continue;
            }
            one.observations().copyChannels(0, 1, channel, 0);
            one.observations().copyReceived(0, 1, received, 0);
            if (turns) {
                tracker.track(plain.snrDb(snrDb), null, track);
                tracker.finish(track);
                Arrays.setAll(phasesRad, oscillator -> track.phaseRad(0, oscillator));
                chart.addUntracked(sample.place(i), phasesRad);
            }
            chart.addVector(channel, received, phasesRad);
        }
        chart.note(
                turns
                        ? "Without --track, each vector's phases are fitted to its own decision, which flatters it."
                        : "The link has no phase noise, so no phases are removed: try --learn.");
        file.write(chart.draw());
    }

    private boolean hasPilot(Chunk chunk, int vector) {
        return IntStream.range(0, link.streams()).anyMatch(stream -> chunk.isPilot(vector, stream));
    }
}
