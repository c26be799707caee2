package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.template.CovarianceKernels;

/** Brings the covariances that a batch gives its vectors into the lanes, checks them, and factors them. */
final class VectorStatistics {
    private final TileShape shape;
    private final CovarianceKernels kernels;
    private final Tile tile;
    private final Inlets inlets;
    private final Varying varying;
    private final double symbolEnergy;
    private final Matrix valid;
    private final Matrix validPhases;
    private final Matrix validNoise;
    private final Places phaseEntries;
    private final Places noiseEntries;
    private final Places covarianceEntries;
    private final Places errorEntries;

    private final Matrix q;
    private final Matrix slack;
    private final Matrix floors;

    private final Matrix s;
    private final Matrix meanNoise;
    private final Matrix errors;
    private final Matrix thermalNoise;
    private final Matrix errorNoise;
    private final Matrix linkS;

    VectorStatistics(Tile tile, Inlets inlets) {
        this.inlets = inlets;
        shape = tile.shape();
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
        covarianceEntries = new Places(shape.lanes());
        errorEntries = new Places(shape.lanes());
        int phases = varying.phases() ? shape.allStreams() : 0;
        q = all.matrix(phases, phases);
        slack = shape.newNumber();
        floors = all.row(phases);
        int antennas = varying.noise() ? shape.antennas() : 0;
        s = all.matrix(antennas, 2 * antennas);
        meanNoise = shape.newNumber();
        errors = all.matrix(antennas, shape.streams());
        thermalNoise = shape.newNumber();
        errorNoise = shape.newNumber();
        linkS = all.matrix(antennas, 2 * antennas);
        double[] entries = covariance(shape.noiseRoot, antennas);
        for (int i = 0; i < entries.length; i++) {
            linkS.putAll(i / linkS.columns, i % linkS.columns, entries[i]);
        }
    }

    /** Call this before a batch. */
    void forget() {
        phaseEntries.forget();
        noiseEntries.forget();
    }

    /** Gives the problem the factors of these vectors' covariances, and tells whether any has changed. */
    boolean load(Places vectors) {
        boolean newPhases = varying.phases() && phaseEntries.follow(vectors, inlets.phaseRun());
        boolean newNoise = varying.noise() && noiseEntries.follow(vectors, inlets.statisticsRun());
        if (newPhases) {
            factorPhases();
        }
        if (newNoise) {
            factorNoise(vectors);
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

    /** Whether γ may differ from vector to vector. An S alone does not make it, where one SNR is given. */
    boolean snrVaries() {
        return inlets.hasSnrPerVector() || (varying.noise() && (inlets.snrFollowsNoise() || hasErrors()));
    }

    /** The mean variance of each lane's S, if that alone gives its γ. */
    @Nullable
    Matrix ownNoise() {
        return inlets.snrFollowsNoise() && !hasErrors() ? meanNoise : null;
    }

    /** A vector's γ, with the channel's error counted as noise. */
    double snr(int vector, int lane) {
        double snr = inlets.snr(vector);
        if (!hasErrors()) {
            return snr;
        }
        double added =
                varying.noise() ? errorNoise.at(lane, 0) : shape.streams() * inlets.channelError() * symbolEnergy;
        return 1 / (1 / snr + added);
    }

    private void factorPhases() {
        inlets.phaseCovariances.toLanes(phaseEntries, q);
        validPhases.fill(1);
        kernels.symmetrise(q, slack, floors, validPhases);
        for (int row = 0; row < shape.allStreams(); row++) {
            kernels.extractRow(q, floors, tile.naturalPhaseRoot, row);
        }
        kernels.checkRoot(q, slack, shape.streams(), tile.naturalPhaseRoot, tile.phaseVariances, validPhases);
        tile.phasesChanged();
    }

    private void factorNoise(Places vectors) {
        if (inlets.noiseCovariances.isOpen()) {
            covarianceEntries.follow(vectors, inlets.noiseRun());
            inlets.noiseCovariances.toLanes(covarianceEntries, s);
        } else {
            s.copyFrom(linkS);
        }
        validNoise.fill(1);
        kernels.normalise(s, meanNoise, validNoise);
        kernels.factorNoise(s, tile.noiseRoot, tile.admission().amplification(), validNoise);
        if (hasErrors()) {
            loadErrors(vectors);
            kernels.addChannelErrors(errors, symbolEnergy, thermalNoise, s, errorNoise, validNoise);
            kernels.normalise(s, meanNoise, validNoise);
            kernels.factorNoise(s, tile.noiseRoot, tile.admission().amplification(), validNoise);
        }
    }

    private void loadErrors(Places vectors) {
        if (inlets.channelErrors.isOpen()) {
            errorEntries.follow(vectors, inlets.errorRun());
            inlets.channelErrors.toLanes(errorEntries, errors);
        } else {
            errors.fill(inlets.channelError());
        }
        for (int lane = 0; lane < vectors.used(); lane++) {
            thermalNoise.put(lane, 0, 1 / inlets.snr(vectors.entry(lane)));
        }
    }

    private boolean hasErrors() {
        return inlets.channelError() > 0 || inlets.channelErrors.isOpen();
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
