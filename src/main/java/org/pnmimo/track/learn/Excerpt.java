package org.pnmimo.track.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Vectors;

/** A bounded part of a capture: frames from all over it, each from its start, and with some of the subcarriers. */
public final class Excerpt {
    private static final int MAX_VECTORS = 8192;
    private static final int MAX_VECTORS_PER_STEP = 64;

    /** The frames of the lowest ranks are kept. The ranks are random, so that no period of the capture shows. */
    private record Frame(double rank, List<Vectors> steps) {}

    /** The vectors that are kept of a step. */
    final int width;

    private final PhaseSpace space;
    private final int vectorsPerStep;
    private final int[] bins;
    private final boolean tracks;
    /** The subcarrier of each kept vector. The first step chooses them for all, as H is followed in each. */
    private final int[] chosen;

    private final List<Frame> frames = new ArrayList<>();
    private final SplittableRandom ranks = new SplittableRandom(1);
    private Frame frame = new Frame(0, new ArrayList<>());
    private double highestRank = 1;
    private long seen;
    private int steps;
    private int place;
    private boolean keepsStep;

    /** Without tracking, each step is a frame. */
    public Excerpt(Link link, int vectorsPerStep, int[] bins, boolean tracks) {
        this.vectorsPerStep = vectorsPerStep;
        this.bins = bins;
        this.tracks = tracks;
        width = Math.min(vectorsPerStep, MAX_VECTORS_PER_STEP);
        space = new PhaseSpace(link, PhaseNoise.none(), width, new int[0]);
        chosen = new int[width];
        Arrays.setAll(chosen, slot -> (int) Math.ceilDiv((long) slot * vectorsPerStep, width));
    }

    public void add(Observations piece, double @Nullable [] pilots, boolean @Nullable [] mask) {
        for (int index = 0; index < piece.count(); index++, seen++) {
            if (place == 0) {
                beginStep();
            }
            int slot = (int) ((long) place * width / vectorsPerStep);
            if (keepsStep && seen < vectorsPerStep && isWorthReplacing(frame.steps.getLast(), slot)) {
                chosen[slot] = place;
            }
            if (keepsStep && chosen[slot] == place) {
                frame.steps.getLast().load(slot, piece, pilots, mask, index);
            }
            place = (place + 1) % vectorsPerStep;
            if (place == 0 && !tracks) {
                endFrame();
            }
        }
    }

    public void endFrame() {
        place = 0;
        frame = new Frame(ranks.nextDouble(), new ArrayList<>());
    }

    /** Steps without a walk do not depend on each other, and so come as one frame. */
    List<List<Vectors>> frames() {
        List<List<Vectors>> kept = frames.stream().map(Frame::steps).toList();
        return tracks ? kept : List.of(kept.stream().flatMap(List::stream).toList());
    }

    /** Those of the kept vectors, if any were given and the clock is followed. */
    int[] bins() {
        return bins.length == 0 || !tracks
                ? new int[0]
                : Arrays.stream(chosen).map(subcarrier -> bins[subcarrier]).toArray();
    }

    /** Of the subcarriers that share a slot, one that is in use is kept, and in every fourth slot a pilot. */
    private static boolean isWorthReplacing(Vectors step, int slot) {
        return !step.hasPilot(slot) && (slot % 4 == 0 || !step.hasData(slot));
    }

    private void beginStep() {
        boolean hasRoom = frame.steps.size() < MAX_VECTORS / width / 2;
        while (hasRoom && frame.rank <= highestRank && steps >= MAX_VECTORS / width) {
            highestRank *= 0.9;
            frames.removeIf(kept -> kept.rank > highestRank);
            steps = frames.stream().mapToInt(kept -> kept.steps.size()).sum();
        }
        keepsStep = hasRoom && frame.rank <= highestRank;
        if (keepsStep) {
            if (frame.steps.isEmpty()) {
                frames.add(frame);
            }
            frame.steps.add(new Vectors(space, width, tracks));
            steps++;
        }
    }
}
