package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.fit.ChiSquare;

/**
 * Holds the phases against the pilots at the frontier. Where the two disagree, the phases have slipped, or there is more
 * noise than was stated, or those pilots are bad. The next few pilots tell which.
 */
final class PilotLock {
    private static final int MAX_STEPS = 10;
    private static final int LEAST_STEPS = 3;
    /** Beyond this spread, the walk has left a straight line, and a fit may be off by a whole turn. */
    static final double COHERENT_RAD2 = 0.3;
    /** Pilots that misfit this many times more than chance allows are not of this signal. */
    private static final double GROSS = 3;

    private final PhaseSpace space;
    private final Walk walk;
    private final Window window;
    private final ChannelSmoother channel;
    private final NoiseLevel noise;
    private final PilotFit fit;
    private final PilotSearch search;
    private final PilotTrial held;
    private final PilotTrial slipped;
    private final PilotTrial retuned;
    private final long[] steps = new long[MAX_STEPS];
    /** For each stream, the last step at which its pilots fitted. */
    private final long[] confirmed;

    /** Half of what takes a mean point to a boundary, so that the outermost stay within theirs. */
    private final double harmlessRad;

    private long lastGood;
    private int refusals;

    PilotLock(PhaseSpace space, Walk walk, Window window, ChannelSmoother channel, NoiseLevel noise, PilotFit fit) {
        this.space = space;
        this.walk = walk;
        this.window = window;
        this.channel = channel;
        this.noise = noise;
        this.fit = fit;
        search = new PilotSearch(space, walk, window, MAX_STEPS);
        held = new PilotTrial(space, walk, window, fit, MAX_STEPS);
        slipped = new PilotTrial(space, walk, window, fit, MAX_STEPS);
        retuned = new PilotTrial(space, walk, window, fit, MAX_STEPS);
        harmlessRad = space.marginRad() / 2;
        confirmed = new long[space.streams];
    }

    void restart() {
        Arrays.fill(confirmed, -1);
        lastGood = -1;
        refusals = 0;
    }

    /** Whether pilots on every stream have fitted, at this step or a later one. */
    boolean confirms(long n) {
        for (long step : confirmed) {
            if (step < n) {
                return false;
            }
        }
        return true;
    }

    boolean fitsAtFrontier() {
        return lastGood == window.frontier;
    }

    /** Whether pilots keep failing. One alone may just be bad. */
    boolean isBroken() {
        return refusals > 1;
    }

    /** Tells whether the frontier's pilots fit its past, and if so takes them in. A raised level they must not fit too well. */
    boolean accepts() {
        Step step = window.at(window.frontier);
        channel.predict(step);
        boolean fits = fit.fit(step.vectors, step.past, step.course, noise.ofPilots())
                && (noise.ofPilots() < GROSS || GROSS * fit.misfit > fit.numbers);
        if (fits) {
            noise.addPilots(fit.misfit, fit.numbers);
            confirm();
        }
        return fits;
    }

    /** Looks for what explains the next pilots. That may restart the phases at the frontier, or change the pilots' level. */
    void acquire() {
        Step step = window.at(window.frontier);
        int count = nextPilots();
        if (count == 0) {
            return;
        }
        double level = noise.ofPilots();
        held.course.set(step.course);
        held.prior.set(step.past);
        held.run(steps, count, level);
        boolean starts = lastGood < 0;
        // An offset that is too large to follow to the second pilots must be sought, if they can tell it.
        double turnRad = walk.maxOffsetRad * (steps[Math.min(1, count - 1)] - steps[0]);
        boolean mustSeek = starts && turnRad * turnRad * 2 / 3 > COHERENT_RAD2 && turnRad <= Math.PI;
        PilotTrial best = held;
        double median = held.median;
        if (mustSeek || !held.allFit) {
            double price = ChiSquare.limit(space.oscillators) / 2;
            double least = mustSeek ? Double.POSITIVE_INFINITY : held.cost;
            for (int free = starts ? 1 : 0; free <= 1; free++) {
                PilotTrial trial = seek(count, free == 1, level);
                median = Math.min(median, trial.median);
                if (trial.cost + (starts ? 0 : price) + free * price < least
                        && fitsFirst(trial, believed(trial.median))) {
                    least = trial.cost + (starts ? 0 : price) + free * price;
                    best = trial;
                }
            }
        }
        double chance = ChiSquare.limit(best.numbers) / Math.max(best.numbers, 1);
        if (Double.isFinite(median) && count >= LEAST_STEPS && (median > chance || median < 1 / chance)) {
            noise.setPilots(level * median, best.numbers);
        }
        if (best != held) {
            if (starts || liesApart(held.course, best.course)) {
                markSlipped();
            }
            step.course.set(best.course);
            step.past.set(best.prior);
            step.restarts = true;
        }
        if (step.hasPilots && fitsFirst(best, noise.ofPilots() / level)) {
            noise.addPilots(best.first * best.firstNumbers * level / noise.ofPilots(), best.firstNumbers);
            confirm();
        } else if (step.hasPilots && ++refusals > 1) {
            markSlipped();
        }
    }

    private PilotTrial seek(int count, boolean free, double level) {
        PilotTrial trial = free ? retuned : slipped;
        search.run(steps, count, held.course, free, trial.course);
        int span = (int) (steps[count - 1] - window.frontier);
        trial.course.originRad2 = Math.min(level / held.snr, 1) / count;
        trial.course.age = free ? 1 + span / 2 : held.course.age;
        walk.restart(trial.prior, Math.min(4 * level / held.snr + span * walk.step.spreadRad2, COHERENT_RAD2));
        trial.run(steps, count, level);
        return trial;
    }

    /** Whether some path has differed by enough to change decisions since the last good pilots. Else the walk was just understated. */
    private boolean liesApart(Course one, Course other) {
        for (int k = 0; k < space.streams; k++) {
            for (int r = space.streams; r < space.size; r++) {
                double turnRad = Math.IEEEremainder(pathRad(k, r, one.at) - pathRad(k, r, other.at), 2 * Math.PI);
                double driftRad = pathRad(k, r, one.drift) - pathRad(k, r, other.drift);
                if (Math.abs(turnRad) + Math.abs(driftRad) * (window.frontier - lastGood) > harmlessRad) {
                    return true;
                }
            }
        }
        return false;
    }

    private double pathRad(int stream, int antenna, double[] state) {
        return space.phaseRad(stream, state) + space.phaseRad(antenna, state);
    }

    /** By how much a median raises the pilots' level. */
    private static double believed(double median) {
        return Double.isFinite(median) ? Math.max(median, 1) : 1;
    }

    private static boolean fitsFirst(PilotTrial trial, double raised) {
        return trial.first * trial.firstNumbers <= GROSS * raised * ChiSquare.limit(trial.firstNumbers);
    }

    /** Lists the next steps with pilots, as far as the phases keep near a straight line. */
    private int nextPilots() {
        int count = 0;
        for (long n = window.nextPilots(window.frontier); n < window.end; n = window.nextPilots(n + 1)) {
            boolean coherent = (n - window.frontier) * walk.step.spreadRad2 <= COHERENT_RAD2;
            if (count == MAX_STEPS || (count >= LEAST_STEPS && !coherent)) {
                break;
            }
            channel.predict(window.at(n));
            steps[count++] = n;
        }
        return count;
    }

    private void confirm() {
        Vectors vectors = window.at(window.frontier).vectors;
        for (int stream = 0; stream < space.streams; stream++) {
            for (int vector = 0; vector < vectors.count && confirmed[stream] < window.frontier; vector++) {
                confirmed[stream] = vectors.hasPilot(vector, stream) ? window.frontier : confirmed[stream];
            }
        }
        lastGood = window.frontier;
        refusals = 0;
    }

    private void markSlipped() {
        for (long n = Math.max(lastGood + 1, window.first); n < window.frontier; n++) {
            window.at(n).slipped = true;
        }
    }
}
