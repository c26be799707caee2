package org.pnmimo.io.capture;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;

/** A capture's noise: an SNR or a covariance, for all vectors or for each, and what an estimated channel adds. */
public final class Noise {
    /** How far {@code snr_db} and {@code noise_var} may differ through rounding. */
    private static final double AGREEMENT_DB = 0.01;

    /** Fills the start of {@code snrDb} for the vectors with these numbers. */
    private interface Levels {
        void read(IntToLongFunction vectors, int count, double[] snrDb) throws IOException;
    }

    private final StoredCapture capture;
    private final AtomicBoolean warnedOfNegative = new AtomicBoolean();
    private @Nullable Levels levels;
    private @Nullable NoiseCovariance common;
    /** Whole matrices, or only their diagonals. */
    private @Nullable ItemReader covariances;

    private @Nullable ItemReader errors;
    private Object errorSource = "";
    private double error;

    private Noise(StoredCapture capture) {
        this.capture = capture;
    }

    /**
     * The noise of a capture. {@code snrDb} replaces its SNR or rescales its S, and {@code errorVariance} replaces the
     * error of its channel; either is null where the user gave none.
     */
    public static Noise of(StoredCapture capture, @Nullable Double snrDb, @Nullable Double errorVariance)
            throws IOException {
        Noise noise = new Noise(capture);
        Optional<StoredArray> s = capture.noiseCovariance();
        if (s.isPresent()) {
            noise.takeCovariance(s.get());
        }
        if (snrDb != null) {
            noise.levels = constant("--snr", snrDb);
        } else if (noise.common != null) {
            noise.levels = constant("S", noise.common.snrDb());
        } else if (s.isEmpty()) {
            noise.takeLevels();
        }
        if (errorVariance != null) {
            noise.error = requireVariance("--channel-error", errorVariance);
        } else {
            noise.takeErrors(capture.channelErrors());
        }
        return noise;
    }

    /** No noise at all, for a learner, whatever the capture says. */
    public static Noise unknown(StoredCapture capture) {
        return new Noise(capture);
    }

    /** One SNR, whatever the capture says. It takes in any error of the channel. */
    public static Noise learnt(StoredCapture capture, double snrDb) {
        Noise noise = new Noise(capture);
        noise.levels = constant("--learn", snrDb);
        return noise;
    }

    /** This noise with one S for all vectors, which is all that tracking and learning take. */
    public Noise withOneCovariance() throws IOException {
        if (covariances == null) {
            return this;
        }
        if (capture.grid().along(covariances::variesAlong).count() > 1) {
            throw new IllegalArgumentException("--track and --learn take one noise covariance for all vectors: give one"
                    + " with --noise-covariance, or let --learn find it, without --snr");
        }
        double[] s = new double[2 * capture.receiveAntennas() * capture.receiveAntennas()];
        readCovariances(covariances, _ -> 0, 1, s);
        common = NoiseCovariance.of(s);
        covariances = null;
        return this;
    }

    Link applyTo(Link white) {
        return common == null ? white : white.withNoiseCovariance(common);
    }

    /** Whether a detector would factor something anew along one of the grid's axes. */
    boolean variesAlong(int axis) {
        return (covariances != null && covariances.variesAlong(axis)) || (errors != null && errors.variesAlong(axis));
    }

    /** The doubles that a run of vectors needs. */
    long numbersPerRun() {
        long nr = capture.receiveAntennas();
        return (covariances == null ? 0 : 3 * nr * nr) + (errors == null ? 0 : errors.itemSize());
    }

    /** Buffers for runs of vectors, wrapped by the observations. */
    Buffers attach(Observations observations, int runs) {
        return new Buffers(observations, runs);
    }

    /** One chunk's share of the noise. */
    final class Buffers {
        private final Observations observations;
        private final double[] snrDb;
        private final double[] matrices;
        private final double[] variances;

        private Buffers(Observations observations, int runs) {
            this.observations = observations;
            int nr = capture.receiveAntennas();
            snrDb = new double[observations.count()];
            matrices = new double[covariances == null ? 0 : 2 * runs * nr * nr];
            variances = new double[errors == null ? 0 : runs * errors.itemSize()];
            if (covariances != null) {
                observations.noiseCovariances(matrices);
            }
            if (errors != null) {
                observations.channelErrors(variances);
            } else if (error > 0) {
                observations.channelError(error);
            }
        }

        void read(IntToLongFunction vectors, int count, IntToLongFunction runStarts, int runs) throws IOException {
            if (levels != null) {
                levels.read(vectors, count, snrDb);
                // One SNR for all spares an exponential for each vector.
                if (Double.isFinite(snrDb[0]) && Arrays.stream(snrDb, 0, count).allMatch(value -> value == snrDb[0])) {
                    observations.snrDb(snrDb[0]);
                } else {
                    observations.snrDb(snrDb);
                }
            }
            if (covariances != null) {
                readCovariances(covariances, runStarts, runs, matrices);
            }
            if (errors != null) {
                errors.read(runStarts, runs, false, variances);
                warnIfNegative(errorSource, variances, runs * errors.itemSize());
            }
        }
    }

    /** The vectors become invalid, and the others are not affected. This names the cause, once. */
    private void warnIfNegative(Object source, double[] variances, int count) {
        for (int at = 0; at < count; at++) {
            if (variances[at] < 0 && !warnedOfNegative.getAndSet(true)) {
                capture.reporter().warn(negative(source, variances[at]) + "; the vectors that it covers are invalid");
            }
        }
    }

    private void readCovariances(ItemReader stored, IntToLongFunction vectors, int count, double[] matrices)
            throws IOException {
        int nr = capture.receiveAntennas();
        if (stored.itemSize() == nr * nr) {
            stored.read(vectors, count, true, matrices);
            return;
        }
        double[] diagonals = new double[count * nr];
        stored.read(vectors, count, false, diagonals);
        for (int at = 0; at < diagonals.length; at++) {
            matrices[2 * (at * nr + at % nr)] = diagonals[at];
        }
    }

    private void takeCovariance(StoredArray s) throws IOException {
        if (LinkFiles.isOneCovariance(s)) {
            common = LinkFiles.noiseCovariance(s);
            return;
        }
        long nr = capture.receiveAntennas();
        covariances = capture.layout()
                .covariances(s)
                .or(() -> capture.layout().antennas(s).filter(_ -> s.size() == nr))
                .orElseThrow(() -> s.wrongShape(
                        "have shape (nr, nr), or " + capture.layout().describe(nr, nr)));
    }

    /** From {@code snr_db} or {@code noise_var}. If the capture has both, they must agree. */
    private void takeLevels() throws IOException {
        CaptureArrays arrays = capture.arrays();
        Optional<StoredArray> decibels = arrays.find("snr_db", null);
        Optional<StoredArray> variance = arrays.find("noise_var", null);
        if (decibels.isEmpty() && variance.isEmpty()) {
            decibels = arrays.findNeeded("snr_db");
            variance = decibels.isPresent() ? variance : arrays.findNeeded("noise_var", "no", "N0", "nVar", "sigma2");
        }
        if (decibels.isPresent()) {
            Levels given = stored(decibels.get(), false);
            levels = variance.isEmpty() ? given : agreeing(given, stored(variance.get(), true));
            return;
        }
        StoredArray array = variance.orElseThrow(() -> new IllegalArgumentException(
                "no SNR: give --snr, save snr_db or noise_var in the capture, or let detect --learn estimate it"));
        Optional<ItemReader> perAntenna =
                array.size() == 1 ? Optional.empty() : capture.layout().antennas(array);
        if (perAntenna.isPresent() && capture.layout().numbers(array).isEmpty()) {
            capture.reporter().note("took " + array + " as a variance for each antenna");
            covariances = perAntenna.get();
            return;
        }
        if (perAntenna.isPresent() && array.size() == capture.receiveAntennas()) {
            capture.reporter()
                    .warn(array + " is read as a variance for each vector, but has one for each antenna too;"
                            + " for that, name it with --noise-covariance FILE:NAME");
        }
        levels = stored(array, true);
    }

    private void takeErrors(Optional<StoredArray> stored) throws IOException {
        if (stored.isEmpty()) {
            return;
        }
        StoredArray array = stored.get();
        if (array.size() == 1) {
            error = requireVariance(array, array.scalar());
        } else {
            errorSource = array;
            errors = capture.layout()
                    .likeChannels(array)
                    .orElseThrow(() -> array.wrongShape("broadcast to H's " + capture.describeChannels()));
        }
    }

    private static double requireVariance(Object source, double variance) {
        if (variance < 0) {
            throw new IllegalArgumentException(negative(source, variance));
        }
        if (!Double.isFinite(variance)) {
            throw new IllegalArgumentException(source + " must give a finite variance, found " + variance);
        }
        return variance;
    }

    private static String negative(Object source, double variance) {
        return source + " has the negative value " + variance + ": it must hold variances, not decibels";
    }

    private static Levels constant(Object source, double valueDb) {
        if (!Double.isFinite(valueDb)) {
            throw new IllegalArgumentException(source + " must give a finite SNR, found " + valueDb + " dB");
        }
        return (_, count, snrDb) -> Arrays.fill(snrDb, 0, count, valueDb);
    }

    private static Levels agreeing(Levels decibels, Levels variance) {
        return (vectors, count, snrDb) -> {
            double[] other = new double[count];
            decibels.read(vectors, count, snrDb);
            variance.read(vectors, count, other);
            for (int i = 0; i < count; i++) {
                if (Math.abs(snrDb[i] - other[i]) > AGREEMENT_DB) {
                    throw new IllegalArgumentException("snr_db says " + snrDb[i] + " dB and noise_var says " + other[i]
                            + " dB: keep one of them, or give --snr");
                }
            }
        };
    }

    private Levels stored(StoredArray array, boolean isVariance) throws IOException {
        if (array.size() == 1) {
            double value = array.scalar();
            if (isVariance && !(value > 0)) {
                throw new IllegalArgumentException(array + " must be positive, found " + value);
            }
            return constant(array, isVariance ? toSnrDb(value) : value);
        }
        ItemReader values = capture.layout()
                .numbers(array)
                .orElseThrow(
                        () -> array.wrongShape("be one number, or one for each of " + capture.vectors() + " vectors"));
        return (vectors, count, snrDb) -> {
            values.read(vectors, count, false, snrDb);
            warnIfNegative(array, snrDb, isVariance ? count : 0);
            for (int i = 0; isVariance && i < count; i++) {
                snrDb[i] = toSnrDb(snrDb[i]);
            }
        };
    }

    private static double toSnrDb(double noiseVariance) {
        return -10 * StrictMath.log10(noiseVariance);
    }
}
