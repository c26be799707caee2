package org.pnmimo.cli.capture;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pnmimo.check.DecisionSummary;
import org.pnmimo.check.ErrorVectors;
import org.pnmimo.check.FanAdvice;
import org.pnmimo.check.LockReport;
import org.pnmimo.check.ResidualCheck;
import org.pnmimo.cli.shared.StatusLine;
import org.pnmimo.detect.Detector;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.ChunkWorker;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.io.output.OutputColumns;
import org.pnmimo.io.output.ResultArrays;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.plot.ChartFile;
import org.pnmimo.track.Track;
import org.pnmimo.track.Tracker;

/** One pass of {@code detect} over a capture whose link is known, with its outputs, summary and warnings. */
final class Detection {
    private final String detectorName;
    private final CaptureStream stream;
    private final Link link;
    private final long vectors;
    private final ArrayOutput output;
    private final boolean soft;
    private final boolean ratesOnly;
    private final int threads;
    private final StatusLine status;
    private final DecisionSummary summary;
    private final @Nullable ErrorVectors errorVectors;
    private SequencedMap<String, @Nullable Object> learnt = new LinkedHashMap<>();

    Detection(
            String detectorName,
            CaptureStream stream,
            ArrayOutput output,
            boolean soft,
            boolean evm,
            int threads,
            StatusLine status) {
        this.detectorName = detectorName;
        this.stream = stream;
        this.output = output;
        this.soft = soft;
        this.threads = threads;
        this.status = status;
        link = stream.link();
        vectors = stream.grid().vectors();
        ratesOnly = output.file == null && stream.hasSent() && !soft;
        summary = new DecisionSummary(stream);
        errorVectors = evm ? new ErrorVectors(stream) : null;
    }

    /** Says that the link was learnt, with the cells that the summary gains. */
    void learnt(SequencedMap<String, @Nullable Object> cells) {
        learnt = cells;
    }

    /** Decides each vector by itself. */
    void detect(Function<Link, Detector.Builder> detectors, @Nullable ChartFile picture) throws IOException {
        Detector.Builder builder = detectors.apply(link);
        Detector first = builder.build();
        try (ResultArrays<Decisions> results =
                ratesOnly ? null : OutputColumns.decisions(output.file, stream.grid(), link, soft)) {
            if (learnt.isEmpty()) {
                ResidualCheck.warning(stream, status).ifPresent(status::warn);
            }
            AtomicBoolean taken = new AtomicBoolean();
            stream.runByChannel(
                    threads,
                    room -> worker(taken.getAndSet(true) ? builder.build() : first, room, results),
                    done -> status.reading("vectors", done, vectors));
            status.clear();
            output.finish(results, row(first.backend(), new LinkedHashMap<>()));
        }
        if (picture != null) {
            new CapturePlot(link).writeUntracked(picture, stream, detectors);
        }
        conclude();
    }

    /** Follows the phases through each frame. */
    void track(FrameLayout frames, Tracker.Builder trackers, @Nullable ChartFile picture) throws IOException {
        FrameTracking tracking = new FrameTracking(stream, frames, trackers);
        LockReport locks = new LockReport(frames);
        CapturePlot plot = picture == null ? null : new CapturePlot(link);
        AtomicLong done = new AtomicLong();
        try (ResultArrays<Track> results =
                ratesOnly ? null : OutputColumns.tracks(output.file, stream.grid(), frames, link, soft)) {
            tracking.run(threads, plot != null || errorVectors != null, (frame, chunk, track, channels) -> {
                summary.add(chunk, track.decisions());
                locks.add(frame, track);
                if (errorVectors != null) {
                    errorVectors.addTracked(chunk, track, channels, frames.vectorsPerStep());
                }
                if (results != null) {
                    results.write(chunk, track);
                }
                if (plot != null && frame == 0) {
                    plot.add(chunk, track, channels, frames.vectorsPerStep());
                }
                status.reading("vectors", done.addAndGet(track.decisions().count()), vectors);
            });
            status.clear();
            output.finish(results, row(tracking.backend(), locks.cells()));
        }
        if (plot != null && picture != null) {
            plot.writeTracked(picture, frames);
        }
        locks.tell(status, stream.hasPilots(), !learnt.isEmpty());
        if (!stream.hasChannels() && frames.vectorsPerStep() > 1) {
            status.note("without H, --track decides only the subcarriers that have pilots on every stream;"
                    + " for a comb of pilots, use --ofdm");
        }
        conclude();
    }

    private ChunkWorker worker(Detector detector, int room, @Nullable ResultArrays<Decisions> results) {
        Decisions decisions =
                ratesOnly ? Decisions.allocate(link, room).withoutScores() : Decisions.allocate(link, room);
        return chunk -> {
            detector.detect(chunk.observations(), decisions);
            summary.add(chunk, decisions);
            if (errorVectors != null) {
                errorVectors.add(chunk, decisions);
            }
            if (results != null) {
                results.write(chunk, decisions);
            }
        };
    }

    private SequencedMap<String, @Nullable Object> row(Backend backend, SequencedMap<String, Long> steps) {
        SequencedMap<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("detector", detectorName);
        row.put("backend", backend);
        row.put("tx", link.streams());
        row.put("rx", link.receiveAntennas());
        row.put("vectors", vectors);
        row.putAll(summary.cells());
        row.putAll(steps);
        row.putAll(learnt);
        if (errorVectors != null) {
            row.putAll(errorVectors.cells());
        }
        return row;
    }

    private void conclude() {
        FanAdvice.warning(detectorName, link).ifPresent(status::warn);
        if (summary.offConstellation().count() > 0) {
            status.warn("x is not on the constellation (" + link.constellation() + ") in "
                    + summary.offConstellation().describe(vectors)
                    + ", which the error rates leave out; check the order, and that the mean energy is 1");
        }
        if (summary.budget().count() > 0) {
            status.warn("a search met its node budget in " + summary.budget().describe(vectors)
                    + ", whose results may not be the detector's best; raise --max-nodes, or choose fixed work with"
                    + " --detector fan or lmmse-unbiased");
        }
        ArrayOutput.requireValid(summary.invalid(), vectors);
    }
}
