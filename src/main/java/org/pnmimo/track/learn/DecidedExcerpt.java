package org.pnmimo.track.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.model.Status;
import org.pnmimo.track.Lock;
import org.pnmimo.track.loop.Course;
import org.pnmimo.track.loop.Loop;
import org.pnmimo.track.loop.Measurement;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Step;
import org.pnmimo.track.loop.Vectors;

/** An excerpt as the tracker's loop has decided it. The decisions that count are from then on taken for right. */
final class DecidedExcerpt {
    /** A vector whose residual has this many times the median's energy is left out. */
    private static final double OUTLIER = 50;

    private static final double DOUBTFUL_NATS = 2;
    private static final double FEW = 0.1;

    /** A step, in which a vector that does not count is invalid. */
    static final class Reading {
        final Vectors vectors;
        final double[] phases;
        final Course course;
        final boolean restarts;
        final boolean lost;

        Reading(PhaseSpace space, Step step, boolean lost) {
            vectors = new Vectors(space, space.width, true);
            vectors.copy(step.vectors);
            phases = step.phases.clone();
            course = step.course.in(space, space);
            restarts = step.restarts();
            this.lost = lost;
        }

        int[] counted() {
            return IntStream.range(0, vectors.count).filter(vectors::isValid).toArray();
        }
    }

    final PhaseSpace space;
    final List<List<Reading>> frames = new ArrayList<>();
    private int decided;
    private int doubtful;

    DecidedExcerpt(PhaseSpace space, List<List<Vectors>> excerpt, Loop loop) {
        this.space = space;
        for (List<Vectors> frame : excerpt) {
            List<Reading> readings = new ArrayList<>();
            Loop.Sink sink = (step, lock, _) -> readings.add(new Reading(space, step, lock == Lock.LOST));
            for (Vectors step : frame) {
                loop.next().copy(step);
                loop.push(sink);
            }
            loop.endFrame(sink);
            frames.add(readings);
        }
        List<Reading> all = readings();
        // If lock was all but always lost, the model is to blame, and those steps are what it must learn from.
        boolean keepsLost = all.stream().filter(step -> !step.lost).count() < FEW * all.size();
        all.forEach(step -> takeForRight(step.vectors, keepsLost || !step.lost));
        leaveOutOutliers(all);
    }

    List<Reading> readings() {
        return frames.stream().flatMap(List::stream).toList();
    }

    /** The part of the decisions that had a close rival. */
    double doubtfulShare() {
        return (double) doubtful / Math.max(decided, 1);
    }

    int countedVectors() {
        return readings().stream().mapToInt(step -> step.counted().length).sum();
    }

    private void takeForRight(Vectors vectors, boolean counts) {
        for (int vector = 0; vector < vectors.count; vector++) {
            if (!counts || !vectors.isDecided(vector) || vectors.numbers[vector] == 0) {
                vectors.status[vector] = Status.INVALID;
            } else if (vectors.hasData(vector)) {
                decided++;
                doubtful += vectors.sureness[vector] < DOUBTFUL_NATS ? 1 : 0;
                vectors.sureness[vector] = Double.POSITIVE_INFINITY;
            }
        }
    }

    private void leaveOutOutliers(List<Reading> all) {
        Measurement measurement = new Measurement(space);
        for (Reading step : all) {
            measurement.around(step.phases);
            for (int vector : step.counted()) {
                step.vectors.misfit[vector] = measurement.misfit(step.vectors, vector, step.vectors.noiseAt(vector, 1));
            }
        }
        double[] sorted = all.stream()
                .flatMapToDouble(step -> Arrays.stream(step.counted()).mapToDouble(i -> step.vectors.misfit[i]))
                .sorted()
                .toArray();
        for (Reading step : all) {
            for (int vector : step.counted()) {
                if (!(step.vectors.misfit[vector] <= OUTLIER * Math.max(sorted[sorted.length / 2], 1))) {
                    step.vectors.status[vector] = Status.INVALID;
                }
                step.vectors.misfit[vector] = 0;
            }
        }
    }
}
