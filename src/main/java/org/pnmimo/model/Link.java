package org.pnmimo.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What stays fixed in y = diag(e<sup>jθr</sup>)·H·diag(e<sup>jθt</sup>)·x + z: the sizes, the constellation of x, and
 * the statistics of θ. The noise z is white with variance 1/γ unless a covariance is given. Immutable.
 */
public final class Link {
    private static final int MAX_STREAMS = 64;
    private static final int MAX_RECEIVE_ANTENNAS = 256;

    private final int streams;
    private final int receiveAntennas;
    private final List<Constellation> constellations;
    private final Constellation constellation;
    private final boolean mixed;
    private final double[][] covarianceRad2;
    private final @Nullable NoiseCovariance noise;

    private Link(List<Constellation> constellations, double[][] covarianceRad2, @Nullable NoiseCovariance noise) {
        this.streams = constellations.size();
        this.receiveAntennas = covarianceRad2.length - streams;
        this.constellations = constellations;
        this.constellation = Collections.max(constellations, Comparator.comparingInt(Constellation::size));
        this.mixed = constellations.stream().anyMatch(each -> each.size() != constellation.size());
        this.covarianceRad2 = covarianceRad2;
        this.noise = noise;
    }

    /**
     * A link of 1 to 64 streams (nt) and 1 to 256 receive antennas (nr). There may be more streams than antennas.
     *
     * @throws IllegalArgumentException if a size is out of range, or Q has another
     */
    public static Link of(int streams, int receiveAntennas, Constellation constellation, PhaseNoise phaseNoise) {
        requireCount("streams", streams, MAX_STREAMS);
        requireCount("receive antennas", receiveAntennas, MAX_RECEIVE_ANTENNAS);
        return new Link(
                Collections.nCopies(streams, constellation), phaseNoise.covarianceRad2(streams, receiveAntennas), null);
    }

    /**
     * This link with a square QAM of its own for each stream, such as {@code withQams(16, 256)}. Bits, priors and LLRs are
     * as wide as the widest stream's, and a narrower stream's end in zeros. The linear detectors and {@code fan} take
     * such a link.
     */
    public Link withQams(int... orders) {
        if (orders.length != streams) {
            throw new IllegalArgumentException(
                    "expected a QAM for each of the " + streams + " streams, found " + orders.length);
        }
        return new Link(Arrays.stream(orders).mapToObj(Constellation::qam).toList(), covarianceRad2, noise);
    }

    /**
     * This link with z ~ CN(0, S). Observations then need no SNR; one that they do give rescales S to a mean variance
     * of 1/γ.
     */
    public Link withNoiseCovariance(NoiseCovariance noise) {
        if (noise.size() != receiveAntennas) {
            throw new IllegalArgumentException("the noise covariance S must have shape (%d, %d), found (%d, %d)"
                    .formatted(receiveAntennas, receiveAntennas, noise.size(), noise.size()));
        }
        return new Link(constellations, covarianceRad2, noise);
    }

    /** The number of transmitted symbols in a vector, nt. */
    public int streams() {
        return streams;
    }

    /** The number of received samples in a vector, nr. */
    public int receiveAntennas() {
        return receiveAntennas;
    }

    /** The points that every stream chooses from. Where the streams have different QAMs, the widest. */
    public Constellation constellation() {
        return constellation;
    }

    /** The points that one stream chooses from. */
    public Constellation constellation(int stream) {
        return constellations.get(stream);
    }

    /** Whether the streams have different QAMs. */
    public boolean hasMixedQams() {
        return mixed;
    }

    /** A copy of Q, of shape (nt + nr, nt + nr), transmit phases first. */
    public double[][] phaseCovarianceRad2() {
        return Covariances.copy(covarianceRad2);
    }

    /** Computes an L of shape (nt + nr, rank) with Q = L·Lᵀ, so that θ = L·u for a standard normal u. */
    public double[][] phaseRootRad() {
        return Covariances.root(covarianceRad2);
    }

    /** The covariance of the noise, if it is coloured. */
    public Optional<NoiseCovariance> noiseCovariance() {
        return Optional.ofNullable(noise);
    }

    @Override
    public String toString() {
        return streams + " streams, " + receiveAntennas + " receive antennas, "
                + (mixed ? constellations : constellation);
    }

    private static void requireCount(String what, int count, int limit) {
        if (count < 1 || count > limit) {
            throw new IllegalArgumentException("a link must have 1 to " + limit + " " + what + ", found " + count);
        }
    }
}
