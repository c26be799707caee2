package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.LaneRows;
import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.template.CovarianceKernels;
import org.pnmimo.model.Observations;

/** Brings the covariances that a batch gives its vectors into the lanes, checks them, and factors them. */
final class VectorStatistics {
    private final TileShape shape;
    private final CovarianceKernels kernels;
    private final Tile tile;
    private final Varying varying;
    private final double symbolEnergy;
    private final Matrix valid;
    private final Matrix validPhases;
    private final Matrix validNoise;
    private final Places phaseEntries;
    private final Places noiseEntries;
    private int noiseRun;

    private final Matrix q;
    private final Matrix slack;
    private final Matrix floors;
    private final LaneRows stagedQ;

    private final Matrix s;
    private final Matrix errors;
    private final Matrix thermalNoise;
    private final Matrix errorNoise;
    private final double[] linkS;
    private final LaneRows stagedS;
    private final LaneRows stagedErrors;

    VectorStatistics(TileShape shape, Tile tile) {
        this.shape = shape;
        this.tile = tile;
        Kernels all = shape.kernels();
        kernels = all.covariance();
        varying = shape.varying;
        symbolEnergy = shape.alphabet().meanEnergy()
                / (shape.alphabet().scale() * shape.alphabet().scale());
        valid = shape.newNumber();
        valid.fill(1);
        validPhases = shape.newNumber();
        validPhases.fill(1);
        validNoise = shape.newNumber();
        validNoise.fill(1);
        phaseEntries = new Places(shape.lanes());
        noiseEntries = new Places(shape.lanes());
        int phases = varying.phases() ? shape.allStreams() : 0;
        q = all.matrix(phases, phases);
        slack = shape.newNumber();
        floors = all.row(phases);
        stagedQ = new LaneRows(all, q);
        int antennas = varying.noise() ? shape.antennas() : 0;
        s = all.matrix(antennas, 2 * antennas);
        errors = all.matrix(antennas, shape.streams());
        thermalNoise = shape.newNumber();
        errorNoise = shape.newNumber();
        linkS = covariance(shape.noiseRoot, antennas);
        stagedS = new LaneRows(all, s);
        stagedErrors = new LaneRows(all, errors);
    }

    /** Readies a batch, and returns the length of the runs of vectors that share their channel and their statistics. */
    int start(Observations batch, boolean snrPerVector) {
        phaseEntries.forget();
        noiseEntries.forget();
        // The SNR weighs S against the errors, and so shapes their sum.
        int errorRun = varying.noise() && hasErrors(batch) && snrPerVector ? 1 : batch.vectorsPerChannelErrors();
        noiseRun = commonDivisor(batch.vectorsPerNoiseCovariance(), errorRun);
        return commonDivisor(commonDivisor(batch.vectorsPerChannel(), batch.vectorsPerPhaseCovariance()), noiseRun);
    }

    /** Gives the problem the factors of these vectors' covariances, and tells whether any has changed. */
    boolean load(Observations batch, Places vectors) {
        boolean newPhases = varying.phases() && phaseEntries.follow(vectors, batch.vectorsPerPhaseCovariance());
        boolean newNoise =
                varying.noise() && noiseEntries.follow(vectors, noiseRun == 0 ? Integer.MAX_VALUE : noiseRun);
        if (newPhases) {
            factorPhases(batch, vectors);
        }
        if (newNoise) {
            factorNoise(batch, vectors);
        }
        if (newPhases || newNoise) {
            valid.copyFrom(validPhases);
            shape.kernels().admission().blank(validNoise, 0, valid);
        }
        return newPhases || newNoise;
    }

    /** 1 in the lanes whose covariances passed their checks. */
    Matrix valid() {
        return valid;
    }

    /** A vector's γ, with the channel's error counted as noise. */
    double snr(Observations batch, int vector, int lane) {
        double snr = batch.snr(vector);
        if (!hasErrors(batch)) {
            return snr;
        }
        double added = varying.noise() ? errorNoise.at(lane, 0) : shape.streams() * batch.channelError() * symbolEnergy;
        return 1 / (1 / snr + added);
    }

    private void factorPhases(Observations batch, Places vectors) {
        for (int lane = 0; lane < shape.lanes(); lane++) {
            batch.copyPhaseCovariance(vectorOf(vectors, lane), stagedQ.numbers(), stagedQ.start(lane));
        }
        stagedQ.toLanes();
        validPhases.fill(1);
        kernels.symmetrise(q, slack, floors, validPhases);
        for (int row = 0; row < shape.allStreams(); row++) {
            kernels.extractRow(q, floors, tile.naturalPhaseRoot, row);
        }
        kernels.checkRoot(q, slack, shape.streams(), tile.naturalPhaseRoot, tile.phaseVariances, validPhases);
        tile.phasesChanged();
    }

    private void factorNoise(Observations batch, Places vectors) {
        for (int lane = 0; lane < shape.lanes(); lane++) {
            int vector = vectorOf(vectors, lane);
            if (batch.vectorsPerNoiseCovariance() > 0) {
                batch.copyNoiseCovariance(vector, stagedS.numbers(), stagedS.start(lane));
            } else {
                System.arraycopy(linkS, 0, stagedS.numbers(), stagedS.start(lane), linkS.length);
            }
            if (hasErrors(batch)) {
                batch.copyChannelErrors(vector, stagedErrors.numbers(), stagedErrors.start(lane));
                thermalNoise.put(lane, 0, 1 / batch.snr(vector));
            }
        }
        stagedS.toLanes();
        validNoise.fill(1);
        kernels.normalise(s, validNoise);
        kernels.factorNoise(s, tile.noiseRoot, validNoise);
        if (hasErrors(batch)) {
            stagedErrors.toLanes();
            kernels.addChannelErrors(errors, symbolEnergy, thermalNoise, s, errorNoise, validNoise);
            kernels.normalise(s, validNoise);
            kernels.factorNoise(s, tile.noiseRoot, validNoise);
        }
    }

    /** An idle lane takes the first lane's. */
    private static int vectorOf(Places vectors, int lane) {
        return vectors.entry(lane < vectors.used() ? lane : 0);
    }

    private static boolean hasErrors(Observations batch) {
        return batch.channelError() > 0 || batch.vectorsPerChannelErrors() > 0;
    }

    /** A run of 0 stands for none. */
    private static int commonDivisor(int a, int b) {
        return b == 0 ? a : commonDivisor(b, a % b);
    }

    /** C·Cᴴ, or I for white noise. */
    private static double[] covariance(double @Nullable [] c, int size) {
        double[] product = new double[2 * size * size];
        for (int i = 0; i < size; i++) {
            product[2 * i * (size + 1)] = c == null ? 1 : 0;
            for (int j = 0; c != null && j < size; j++) {
                for (int k = 0; k < size; k++) {
                    int a = 2 * (i * size + k);
                    int b = 2 * (j * size + k);
                    product[2 * (i * size + j)] += c[a] * c[b] + c[a + 1] * c[b + 1];
                    product[2 * (i * size + j) + 1] += c[a + 1] * c[b] - c[a] * c[b + 1];
                }
            }
        }
        return product;
    }
}
