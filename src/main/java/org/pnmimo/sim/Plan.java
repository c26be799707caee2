package org.pnmimo.sim;

import java.util.List;
import java.util.function.BiFunction;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;

/** A campaign's checked choices, frozen. A point is one detector at one SNR; points are numbered SNR by SNR. */
record Plan(
        Scenario scenario,
        List<Double> snrsDb,
        List<String> detectors,
        BiFunction<String, Link, Detector.Builder> builders,
        boolean soft,
        Backend backend,
        long trials,
        long minErrors,
        long seed) {
    /** A block of about this many numbers stays in the L2 cache, and a short run still has one for every core. */
    private static final int BLOCK_NUMBERS = 32_768;

    private static final int MIN_BLOCK_TRIALS = 32;

    int points() {
        return snrsDb.size() * detectors.size();
    }

    /** This depends on the link and the frames or slots alone. A change of it changes the counts, and so {@link Campaign#revision}. */
    int blockTrials() {
        return scenario.slots()
                .map(slots -> slots.model().dataPlaces())
                .or(() -> scenario.frames().map(frames -> blockFrames(frames) * frames.dataSteps()))
                .orElseGet(this::plainBlockTrials);
    }

    /** The vectors to draw for so many trials of a block: with a walk, whole frames with their pilots. */
    int vectorsFor(int trials) {
        return scenario.frames()
                .map(frames -> Math.ceilDiv(trials, frames.dataSteps()) * frames.steps())
                .orElse(trials);
    }

    private int blockFrames(Frames frames) {
        return Math.max(1, plainBlockTrials() / frames.steps());
    }

    private int plainBlockTrials() {
        Link link = scenario.link();
        int numbers = 2 * (link.receiveAntennas() * (link.streams() + 3) + link.streams());
        return Math.max(MIN_BLOCK_TRIALS, Integer.highestOneBit(BLOCK_NUMBERS / numbers));
    }

    /** At most how many vectors one detector on one core gets. It fixes auto's back end, which the results name. */
    long vectorsPerCore() {
        double all = (double) trials * snrsDb.size();
        return (long) Math.ceil(all / Runtime.getRuntime().availableProcessors());
    }

    long blocks() {
        return Math.ceilDiv(trials, blockTrials());
    }

    boolean isComplete(Counts counts) {
        return counts.trials() >= trials || counts.vectorErrors() >= minErrors;
    }
}
