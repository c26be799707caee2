package org.pnmimo.track.loop;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The vectors that share their phases, and what is known of those phases. All knowledge is relative to the course. */
public final class Step {
    private static final int NARROW = 8;
    private static final int WIDE_GROUPS = 4;

    /** Vectors that are detected together, with what all others tell, so that no decision confirms itself. */
    static final class Group {
        final int[] members;
        /** What the members tell of the phases. */
        final Quadratic measured;
        /** The phases that they were last detected with, and how uncertain those were. */
        final double[] assumed;

        double assumedSpreadRad2;
        /** Whether that was under a Q that is only near theirs. */
        boolean isRough;
        /** The phases around which {@link #measured} is exact. */
        final double[] measuredAt;
        /** How many decisions' worth of belief have changed since it was measured. */
        double change;
        /** Whether the phases or the noise have moved too far since. */
        boolean isStale;

        Group(PhaseSpace space, int[] members) {
            this.members = members;
            measured = space.newQuadratic();
            assumed = space.newState();
            measuredAt = space.newState();
        }
    }

    public final Vectors vectors;
    public final Course course;
    /** The estimated phases, with the white part. */
    public final double[] phases;

    final Group[] groups;
    /** What the steps before and after tell of the walk, and what this one does. */
    final Quadratic past;

    final Quadratic future;
    final Quadratic evidence;
    /** The noise that this step is detected and measured under, over that which was stated. */
    double level;
    /** The same as the pilots alone show it. */
    double pilotLevel;
    /** The χ² of this step under what the others tell, at its level, and of how many numbers. */
    double misfit;

    int numbers;
    /** What chance allows of it. */
    double misfitLimit;
    /** The energy of the signal over that of the noise as stated. */
    double snr;
    /** The mean trust in its decisions. */
    double trust;

    boolean hasPilots;
    /** The phases start afresh here. */
    boolean restarts;
    /** Later pilots found that the phases had slipped. */
    boolean slipped;
    /** Its decisions have been given a fresh start. */
    boolean retried;

    Step(PhaseSpace space, boolean followsChannel) {
        vectors = new Vectors(space, space.width, followsChannel);
        course = new Course(space);
        phases = space.newState();
        past = space.newQuadratic();
        future = space.newQuadratic();
        evidence = space.newQuadratic();
        groups = new Group[space.width <= NARROW ? space.width : WIDE_GROUPS];
        // The groups shift along the band, so that no comb of pilots or of empty subcarriers fills one.
        Arrays.setAll(
                groups,
                group -> new Group(
                        space,
                        IntStream.range(0, space.width)
                                .filter(vector -> (vector + vector / groups.length) % groups.length == group)
                                .toArray()));
    }

    public boolean restarts() {
        return restarts;
    }

    /** Call this once the vectors are loaded. */
    void open() {
        hasPilots = false;
        for (int vector = 0; vector < vectors.count && !hasPilots; vector++) {
            hasPilots = vectors.hasPilot(vector);
        }
        restarts = false;
        slipped = false;
        retried = false;
    }

    void fallSilent() {
        vectors.isSilent = true;
        hasPilots = false;
    }

    /** The groups that scout the way. The rest of a wide step can wait for better phases. */
    int scouts() {
        return vectors.count <= NARROW ? groups.length : 1;
    }

    void forgetDecisions() {
        for (int vector = 0; vector < vectors.count; vector++) {
            vectors.forget(vector);
        }
    }

    /** Writes the phases of a state that is relative to the course. */
    void place(double[] away, double[] target) {
        for (int k = 0; k < target.length; k++) {
            target[k] = course.at[k] + away[k];
        }
    }
}
