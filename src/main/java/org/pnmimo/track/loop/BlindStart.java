package org.pnmimo.track.loop;

/**
 * Starts a frame without pilots. Under a dense constellation, unknown offsets can carry the phases past a decision
 * boundary in the first step. So if the first steps are in doubt, they are tried under guesses at the offsets.
 */
final class BlindStart {
    private static final int TRIAL_VECTORS = 32;
    private static final int GUESSES = 96;
    /** The deviation around a guess, relative to the largest offset. */
    private static final double GUESS_SPREAD = 0.2;
    /** An offset below this part of the angle to a decision boundary is caught without help. */
    private static final double HARMLESS = 0.35;

    /** For each antenna, so that one bad vector does not decide. */
    private static final double WORST_SCORE = 10;

    private static final double SURE_TRUST = 0.95;

    private final PhaseSpace space;
    private final Walk walk;
    private final Window window;
    private final boolean needed;
    private int best;
    private double least;
    private boolean isSure;

    BlindStart(PhaseSpace space, Walk walk, Window window) {
        this.space = space;
        this.walk = walk;
        this.window = window;
        needed = walk.step.spreadRad2 > 0 && walk.maxOffsetRad > HARMLESS * space.marginRad();
    }

    /** How many of the frame's first steps each guess is tried on; 0 if none is needed. */
    int stepsToTry(long limit) {
        int steps = (int) Math.min(Math.max(2, TRIAL_VECTORS / space.width), limit);
        return needed && window.nextPilots(0) >= steps ? steps : 0;
    }

    /** Starts the frame with a guess that is to be tried, or else with the best. Guess 0 knows nothing of the offsets. */
    boolean begin(int guess, int steps) {
        boolean tries = guess == 0 || (guess <= GUESSES && !isSure);
        int chosen = tries ? guess : best;
        for (int n = 0; n < steps; n++) {
            window.at(n).forgetDecisions();
        }
        if (chosen > 0) {
            Step first = window.at(0);
            for (int k = 0; k < space.oscillators; k++) {
                double offsetRad =
                        walk.moves(k) ? 1.2 * walk.maxOffsetRad * PilotSearch.scatter(chosen, k) / Math.PI : 0;
                first.course.at[k] = offsetRad;
                first.course.drift[k] = offsetRad;
            }
            walk.restart(first.past, GUESS_SPREAD * GUESS_SPREAD * walk.maxOffsetRad * walk.maxOffsetRad);
        }
        return tries;
    }

    /** Phases that are lost leave most decisions in doubt. Each score is a decision's likelihood under the steps before it. */
    void judge(int guess, int steps) {
        double misfit = 0;
        double doubt = 0;
        for (int n = 0; n < steps; n++) {
            Step step = window.at(n);
            double trust = Double.isNaN(step.trust) ? 1 : step.trust;
            for (int vector = 0; vector < space.width; vector++) {
                // A score takes the noise for known, and a vector that was bad has none.
                double cost = space.antennas * StrictMath.log(step.level) - step.vectors.scores[vector];
                misfit += Math.min(
                        step.vectors.isDecided(vector) ? cost : Double.POSITIVE_INFINITY, WORST_SCORE * space.antennas);
            }
            doubt += n < steps / 2 ? 0 : SURE_TRUST - trust;
        }
        if (guess == 0 || misfit < least) {
            least = misfit;
            isSure = guess == 0 && doubt <= 0;
            best = guess;
        }
    }
}
