package org.pnmimo.track.loop;

import org.pnmimo.fit.ChiSquare;

/**
 * Pilots cannot tell offsets that differ by a whole turn from one to the next. So where they keep fitting and the data
 * between them do not, one turn more and one less each get an interval, and the first that fits stays.
 */
final class Aliases {
    /** With closer pilots, a guess could leave a quarter turn a step, which a square grid does not show. */
    private static final int LEAST_SPACING = 16;

    private static final int FIRST_PATIENCE = 3;
    /** From the offset in hand to one turn more, to one less, and back. */
    private static final int[] MOVES = {1, -2, 1};

    private final PhaseSpace space;
    private final Walk walk;
    private final Window window;
    private final NoiseLevel noise;
    private long lastPilots;
    private long spacing;
    private int failures;
    private int patience;

    Aliases(PhaseSpace space, Walk walk, Window window, NoiseLevel noise) {
        this.noise = noise;
        this.space = space;
        this.walk = walk;
        this.window = window;
    }

    void restart() {
        lastPilots = -1;
        failures = 0;
        patience = FIRST_PATIENCE;
    }

    /** Judges the interval before the frontier, and may change the offset from there on. */
    void judge(boolean pilotsFit) {
        long from = lastPilots;
        lastPilots = pilotsFit ? window.frontier : -1;
        if (!pilotsFit || from < window.first || window.frontier - from < LEAST_SPACING || !misfits(from + 1)) {
            failures = 0;
            return;
        }
        spacing = failures < patience ? window.frontier - from : spacing;
        int move = ++failures - patience;
        if (move < 0 || !space.link.constellation().isSquareQam()) {
            return;
        }
        walk.turnAll(window.at(window.frontier).course.drift, MOVES[move] * 2 * Math.PI / spacing);
        if (move == MOVES.length - 1) {
            failures = 0;
            patience = Math.min(8 * patience, 1 << 20);
        }
    }

    /** Whether the decisions since then look like guesses, on a link that is good enough for that to show. */
    private boolean misfits(long from) {
        double chiSquare = 0;
        int numbers = 0;
        for (long n = from; n < window.frontier; n++) {
            Step step = window.at(n);
            chiSquare += step.misfit * step.level;
            numbers += step.numbers;
        }
        Step step = window.at(from);
        double guesses = noise.ofGuesses(step);
        double allowed = step.pilotLevel * Math.max(NoiseLevel.LOST_EXCESS * numbers, ChiSquare.limit(numbers));
        return guesses > step.pilotLevel && chiSquare > Math.max(allowed, guesses * numbers);
    }
}
