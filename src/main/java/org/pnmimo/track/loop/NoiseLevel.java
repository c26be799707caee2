package org.pnmimo.track.loop;

import org.pnmimo.fit.ChiSquare;

/**
 * Refits the noise: how many times what was stated the residuals show. Whatever the model lacks, such as an echo, ends
 * up here. An excess counts only if chance would not explain it, so a model that is right keeps a level of 1.
 *
 * <p>Wrong decisions hide most of their own residual. So the pilots have a level of their own, which is a floor. With more
 * antennas than streams, they have another for the span of H alone, where a transmitter's own noise gathers.
 */
final class NoiseLevel {
    /** The numbers on either side of a step that give its level. */
    private static final int NEIGHBOURHOOD = 32;

    private static final int PILOTS_MEMORY = 128;
    private static final int SPAN_MEMORY = 256;
    private static final int SPAN_PILOTS_A_STEP = 8;
    private static final int DECISIONS_MEMORY = 1024;
    /** Decisions that misfit this many times more than the pilots, fit no phases, if they could be guesses. */
    static final double LOST_EXCESS = 2;

    private static final double STILL_LOST_EXCESS = 1.5;
    private static final double LOST_TRUST = 0.85;

    /** A guess leaves 2/3 of the squared margin of the signal's energy, and a quarter of that on a poor channel. */
    private static final double CELL = 1 / 6.0;

    /** The steps on either side. */
    final int reach;

    private final double cellShare;
    private final PhaseSpace space;
    private final Measurement measurement;
    private final Window window;
    private final Average pilots = new Average(PILOTS_MEMORY);
    private final Average inSpan = new Average(SPAN_MEMORY);
    private final Average decisions = new Average(DECISIONS_MEMORY);
    /** The first step that {@link #inSpan} has not seen. */
    private long spanned;

    /** A χ² for each number, of about the latest so many. */
    private static final class Average {
        private final int memory;
        private double sum;
        private double numbers;
        private double level = 1;

        Average(int memory) {
            this.memory = memory;
        }

        void add(double chiSquare, int count) {
            double kept = Math.max(0, Math.min(1, (memory - count) / Math.max(numbers, 1)));
            set(kept * sum + chiSquare, kept * numbers + count);
        }

        void set(double chiSquare, double count) {
            sum = chiSquare;
            numbers = count;
            level = significant(sum, numbers, 1);
        }
    }

    NoiseLevel(PhaseSpace space, Window window, Measurement measurement) {
        this.space = space;
        this.measurement = measurement;
        this.window = window;
        reach = reach(space);
        cellShare = CELL * space.marginRad() * space.marginRad();
    }

    static int reach(PhaseSpace space) {
        return NEIGHBOURHOOD / (2 * space.antennas * space.width);
    }

    void restart() {
        pilots.set(0, 0);
        decisions.set(0, 0);
        inSpan.set(0, 0);
        spanned = 0;
    }

    double ofPilots() {
        return pilots.level;
    }

    /** Takes in pilots whose χ² is this at {@link #ofPilots}. */
    void addPilots(double chiSquare, int numbers) {
        pilots.add(Math.min(chiSquare, 2 * ChiSquare.limit(numbers)) * pilots.level, numbers);
    }

    /** Starts again from what several pilots agree on. */
    void setPilots(double level, int numbers) {
        pilots.set(level * numbers, numbers);
    }

    /** Takes in a step that is finished, and not lost. Many such show an excess that is too mild for a few to. */
    void addFinished(Step step) {
        decisions.add(step.misfit * Math.min(step.level, LOST_EXCESS), step.numbers);
    }

    /** The level in the span of H, as the pilots up to some way beyond a step show it. Steps must come in order. */
    double inSpan(long n) {
        long end = Math.min(window.frontier, n + 1 + SPAN_MEMORY / space.streams / Math.min(space.width, 16));
        for (; spanned < end && space.antennas > space.streams; spanned++) {
            Step step = window.at(spanned);
            if (step.hasPilots && !step.slipped) {
                addInSpan(step);
            }
        }
        return inSpan.level;
    }

    /** The level of a step, as it and its neighbours behind the frontier show it. */
    double around(long n) {
        double sum = 0;
        int numbers = 0;
        long last = last(n);
        for (long i = first(last); i <= last; i++) {
            Step step = window.at(i);
            sum += step.misfit * step.level;
            numbers += step.numbers;
        }
        return significant(sum, numbers, floor(n));
    }

    /** The level that holds far beyond a step. */
    double floor(long n) {
        return Math.max(n < window.frontier ? window.at(n).pilotLevel : pilots.level, decisions.level);
    }

    /** Whether the decisions around a step, which has this level, fit no phases. After a lost step, any excess will do. */
    boolean isLost(long n, double level, boolean followsLost) {
        if (level
                <= (followsLost ? Math.max(decisions.level, STILL_LOST_EXCESS) : LOST_EXCESS)
                        * window.at(n).pilotLevel) {
            return false;
        }
        if (pilots.numbers > 0 && (followsLost || level > ofGuesses(window.at(n)))) {
            return true;
        }
        double doubt = 0;
        long last = last(n);
        for (long i = first(last); i <= last; i++) {
            double trust = window.at(i).trust;
            doubt += Double.isNaN(trust) ? 0 : LOST_TRUST - trust;
        }
        return doubt > 0;
    }

    private void addInSpan(Step step) {
        Vectors vectors = step.vectors;
        measurement.around(step.phases);
        int every = PilotFit.stride(vectors, SPAN_PILOTS_A_STEP);
        int numbers = 2 * space.streams;
        for (int vector = 0, seen = 0; vector < vectors.count; vector++) {
            if (vectors.hasPilot(vector) && seen++ % every == 0 && !vectors.hasData(vector)) {
                double misfit = measurement.misfitInSpan(vectors, vector, Measurement.noise(vectors, vector, 1, 0));
                inSpan.add(Math.min(misfit, 2 * ChiSquare.limit(numbers) * step.pilotLevel), numbers);
            }
        }
    }

    /** The least level that decisions show when they are mere guesses. */
    double ofGuesses(Step step) {
        return cellShare * step.snr;
    }

    private long last(long n) {
        return Math.min(n + reach, window.frontier - 1);
    }

    private long first(long last) {
        return Math.max(Math.max(window.first - reach, 0), last - 2L * reach);
    }

    private static double significant(double chiSquare, double numbers, double expected) {
        return chiSquare > expected * numbers && chiSquare > expected * ChiSquare.limit(numbers)
                ? chiSquare / Math.max(numbers, 1)
                : expected;
    }
}
