package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;

/** A link as the kernels need it, with the back end that runs them. */
public final class TileShape {
    private final Kernels kernels;
    private final int streams;
    private final int antennas;
    private final Alphabet alphabet;
    private final PhaseLayout phases;
    private final double noiseAmplification;
    final Varying varying;
    /** The factor of the link's own S. */
    final double @Nullable [] noiseRoot;

    private TileShape(Kernels kernels, Link link, Varying varying, boolean allPhasesInU) {
        this.varying = varying;
        this.kernels = kernels;
        streams = link.streams();
        antennas = link.receiveAntennas();
        alphabet = new Alphabet(link);

        noiseRoot = link.noiseCovariance().map(NoiseCovariance::normalisedRoot).orElse(null);
        double weakest = 1;
        for (int i = 0; noiseRoot != null && i < antennas(); i++) {
            weakest = Math.min(weakest, noiseRoot[2 * i * (antennas() + 1)]);
        }
        noiseAmplification = 1 / (weakest * weakest);
        phases = varying.phases()
                ? new PhaseLayout(streams(), antennas())
                : new PhaseLayout(link, allPhasesInU || isColoured());
    }

    public static TileShape of(Kernels kernels, Link link) {
        return of(kernels, link, Varying.NOTHING);
    }

    public static TileShape of(Kernels kernels, Link link, Varying varying) {
        return new TileShape(kernels, link, varying, false);
    }

    /** For drawing phases, which needs all of them in u. */
    public static TileShape forSampling(Kernels kernels, Link link) {
        return forSampling(kernels, link, Varying.NOTHING);
    }

    public static TileShape forSampling(Kernels kernels, Link link, Varying varying) {
        return new TileShape(kernels, link, varying, true);
    }

    public Kernels kernels() {
        return kernels;
    }

    public Alphabet alphabet() {
        return alphabet;
    }

    public PhaseLayout phases() {
        return phases;
    }

    public int lanes() {
        return kernels.lanes();
    }

    public int streams() {
        return streams;
    }

    public int antennas() {
        return antennas;
    }

    /** Real and virtual streams together. */
    public int allStreams() {
        return streams() + phases.virtualStreams();
    }

    /** The relative size of the rounding errors in a Gram matrix and its factorisation. */
    public double ridge() {
        return kernels.isSingle() ? 0x1p28 * leastRidge() : leastRidge();
    }

    /** For an estimate, which a float's ridge would move. Floats leave the channels that need one to doubles. */
    public double leastRidge() {
        return 0x1p-52 * (8 + 2 * allStreams() + antennas());
    }

    /** About how much whitening the link's noise can magnify an energy, and so a rounding error. */
    double noiseAmplification() {
        return noiseAmplification;
    }

    /** A complex entry for each stream. */
    public Matrix newSymbols() {
        return kernels.row(2 * streams());
    }

    /** A complex entry for each real stream, then the symbol 1 for each virtual one. */
    public Matrix newExtendedSymbols() {
        Matrix symbols = kernels.row(2 * allStreams());
        for (int k = streams(); k < allStreams(); k++) {
            symbols.putAll(0, 2 * k, 1);
        }
        return symbols;
    }

    /** A complex entry for each receive antenna. */
    public Matrix newSamples() {
        return kernels.matrix(antennas(), 2);
    }

    /** A row for each stream, with an entry for each of its bits. */
    public Matrix newBits() {
        return kernels.matrix(streams(), alphabet.bits());
    }

    /** A row for each stream, with an entry for each level of a square grid on each axis. */
    public Matrix newLevels() {
        return kernels.matrix(streams(), 2 * alphabet.side());
    }

    public Matrix newChannel() {
        return kernels.matrix(antennas(), 2 * streams());
    }

    public Matrix newGram() {
        return kernels.matrix(streams(), 2 * streams());
    }

    public Matrix newNumber() {
        return kernels.row(1);
    }

    /** {@link PhaseLayout#streamRoot} in every lane, with the streams in their natural order. */
    Matrix newPhaseRoot() {
        double[][] root = phases.streamRoot;
        Matrix lanes = kernels.matrix(root.length, allStreams());
        for (int c = 0; c < root.length; c++) {
            for (int k = 0; k < root[c].length; k++) {
                lanes.putAll(c, k, root[c][k]);
            }
        }
        return lanes;
    }

    /** A search problem over the real streams. */
    public Lattice newLattice() {
        return new Lattice(kernels.triangle(2 * streams(), 0), newSymbols(), newSymbols());
    }

    /** Refuses a batch whose buffers were laid out for another link. */
    public static void requireShape(Link link, String what, Link other) {
        if (other.streams() != link.streams()
                || other.receiveAntennas() != link.receiveAntennas()
                || other.constellation().size() != link.constellation().size()) {
            throw new IllegalArgumentException("expected " + what + " for " + link + ", found " + other);
        }
    }

    public boolean isColoured() {
        return noiseRoot != null || varying.noise();
    }
}
