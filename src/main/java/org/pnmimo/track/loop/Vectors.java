package org.pnmimo.track.loop;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.fit.Pilots;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Status;

/** The vectors of one step: what was received, and what has been decided. */
public final class Vectors {
    /** The sureness of a vector that has not been detected. */
    static final double UNDECIDED = -1;

    private static final double LARGEST_ENERGY = 1e100;

    public final int count;
    /** The variance of the noise as stated, channel error included. */
    public final double[] noise;
    /** What the uncertainty of a followed H adds to that. */
    public final double[] channelNoise;
    /** The mean energy of Hx at an antenna. */
    public final double[] signal;
    /** The real numbers of y, but for those of dead antennas. */
    public final int[] numbers;

    public final Status[] status;
    public final int[] symbols;
    public final double[] llrs;
    /** The least magnitude of a vector's LLRs. */
    public final double[] sureness;
    /** The detector's f̂, where that was asked for. */
    public final double[] scores;
    /** The χ² of a vector's residual. */
    public final double[] misfit;

    final double[] givenChannels;
    /** H as it is believed to be, without the phases. */
    final double[] channels;

    final double[] received;
    /** The pilots and the decided points, and 0 where there is neither. */
    final double[] points;

    final boolean[] known;
    final int[] knownStreams;
    /** Whether pilots at this step or soon after will hold the phases. */
    boolean hasPilotsAhead;
    /** Whether the step holds no signal. It then has no data, pilots or decisions. */
    boolean isSilent;

    private final PhaseSpace space;
    private final int streams;
    private final int entries;

    /** The vectors are invalid until they are loaded. */
    public Vectors(PhaseSpace space, int count, boolean followsChannel) {
        this.space = space;
        this.count = count;
        streams = space.streams;
        entries = 2 * space.antennas * streams;
        givenChannels = new double[count * entries];
        channels = followsChannel ? new double[count * entries] : givenChannels;
        received = new double[2 * count * space.antennas];
        noise = new double[count];
        channelNoise = new double[count];
        signal = new double[count];
        numbers = new int[count];
        points = new double[2 * count * streams];
        known = new boolean[count * streams];
        knownStreams = new int[count];
        status = new Status[count];
        symbols = new int[count * streams];
        llrs = new double[symbols.length * space.link.constellation().bitsPerSymbol()];
        sureness = new double[count];
        misfit = new double[count];
        scores = new double[count];
        Arrays.fill(status, Status.INVALID);
    }

    /** Refuses what {@link #load} cannot take. */
    public static void check(Link link, Observations piece, double @Nullable [] pilots, boolean @Nullable [] mask) {
        Link other = piece.link();
        if (other.streams() != link.streams()
                || other.receiveAntennas() != link.receiveAntennas()
                || other.constellation().size() != link.constellation().size()) {
            throw new IllegalArgumentException("expected observations for " + link + ", found " + other);
        }
        if (piece.hasPriors() || piece.vectorsPerPhaseCovariance() > 0 || piece.vectorsPerNoiseCovariance() > 0) {
            throw new IllegalArgumentException("tracking and learning take no priors, and no Q or S for each vector");
        }
        long places = (long) piece.count() * link.streams();
        if (pilots != null && pilots.length < 2 * places) {
            throw new IllegalArgumentException("the pilots must have shape (%d, %d), complex, found %d numbers"
                    .formatted(piece.count(), link.streams(), pilots.length));
        }
        if (mask != null && mask.length < places) {
            throw new IllegalArgumentException("the pilots' mask must have shape (%d, %d), found %d values"
                    .formatted(piece.count(), link.streams(), mask.length));
        }
    }

    /** Copies in a caller's vector. Without an SNR, its noise counts as 1. */
    public void load(int vector, Observations piece, double @Nullable [] pilots, boolean @Nullable [] mask, int index) {
        isSilent = false;
        double error = piece.channelError();
        if (piece.vectorsPerChannelErrors() > 0) {
            piece.copyChannelErrors(index, givenChannels, vector * entries);
            for (int i = 0; i < entries / 2; i++) {
                double entry = givenChannels[vector * entries + i];
                error += entry < 0 ? Double.NaN : 2 * entry / entries;
            }
        }
        piece.copyChannels(index / piece.vectorsPerChannel(), 1, givenChannels, vector * entries);
        piece.copyReceived(index, 1, received, 2 * vector * space.antennas);
        noise[vector] = piece.hasSnr() ? 1 / piece.snr(index) + error * streams * space.symbolEnergy : 1;
        double energy = noise[vector] + 1 / noise[vector];
        knownStreams[vector] = 0;
        for (int k = 0, at = vector * streams; k < streams; k++, at++) {
            known[at] = false;
            if (pilots != null && Pilots.isKnown(pilots, mask, index * streams + k)) {
                System.arraycopy(pilots, 2 * (index * streams + k), points, 2 * at, 2);
                energy += sumOfSquares(points, 2 * at, 2);
                known[at] = true;
                knownStreams[vector]++;
            }
        }
        weighChannel(vector, givenChannels);
        energy += signal[vector] + sumOfSquares(received, 2 * vector * space.antennas, 2 * space.antennas);
        status[vector] = energy < LARGEST_ENERGY ? Status.OK : Status.INVALID;
        numbers[vector] = 0;
        for (int r = 0; r < space.antennas; r++) {
            numbers[vector] += isDead(vector, r) ? 0 : 2;
        }
        forget(vector);
    }

    /** Takes another's vectors as they are. Both must follow H, or neither. */
    public void copy(Vectors other) {
        isSilent = other.isSilent;
        for (int vector = 0; vector < count; vector++) {
            status[vector] = other.status[vector];
            noise[vector] = other.noise[vector];
            channelNoise[vector] = other.channelNoise[vector];
            signal[vector] = other.signal[vector];
            numbers[vector] = other.numbers[vector];
            knownStreams[vector] = other.knownStreams[vector];
            sureness[vector] = other.sureness[vector];
            misfit[vector] = other.misfit[vector];
        }
        System.arraycopy(other.channels, 0, channels, 0, channels.length);
        System.arraycopy(other.givenChannels, 0, givenChannels, 0, channels.length);
        System.arraycopy(other.received, 0, received, 0, received.length);
        System.arraycopy(other.points, 0, points, 0, points.length);
        System.arraycopy(other.known, 0, known, 0, known.length);
    }

    /** Goes back to H as it was given. */
    public void forgetChannels() {
        System.arraycopy(givenChannels, 0, channels, 0, channels.length);
        for (int vector = 0; vector < count; vector++) {
            weighChannel(vector, channels);
        }
    }

    /** Forgets any decision. A pilot's is the point nearest to it, with LLRs of 0. */
    public void forget(int vector) {
        int bits = llrs.length / symbols.length;
        for (int k = 0, at = vector * streams; k < streams && isValid(vector); k++, at++) {
            if (known[at]) {
                symbols[at] = space.link.constellation(k).nearest(points[2 * at], points[2 * at + 1]);
                Arrays.fill(llrs, at * bits, (at + 1) * bits, 0);
            } else {
                symbols[at] = 0;
                points[2 * at] = 0;
                points[2 * at + 1] = 0;
            }
        }
        sureness[vector] = hasData(vector) ? UNDECIDED : Double.POSITIVE_INFINITY;
        misfit[vector] = 0;
        scores[vector] = 0;
    }

    public boolean isValid(int vector) {
        return status[vector] != Status.INVALID;
    }

    public boolean hasData(int vector) {
        return isHeard(vector) && knownStreams[vector] < streams;
    }

    public boolean isDecided(int vector) {
        return isHeard(vector) && sureness[vector] != UNDECIDED;
    }

    /** Whether a stream sends a known symbol that is not silence. */
    public boolean hasPilot(int vector) {
        for (int k = 0; k < streams && knownStreams[vector] > 0; k++) {
            if (hasPilot(vector, k)) {
                return true;
            }
        }
        return false;
    }

    /** The mean energy of y at an antenna. */
    public double receivedEnergy(int vector) {
        return sumOfSquares(received, 2 * vector * space.antennas, 2 * space.antennas) / space.antennas;
    }

    /** An antenna that gives exactly 0, where H or known silence says so, has no noise to count. */
    public boolean isDead(int vector, int antenna) {
        int row = vector * space.antennas + antenna;
        if (received[2 * row] != 0 || received[2 * row + 1] != 0) {
            return false;
        }
        return sumOfSquares(givenChannels, 2 * row * streams, 2 * streams) == 0
                || (knownStreams[vector] == streams && !hasPilot(vector));
    }

    boolean hasPilot(int vector, int stream) {
        int at = vector * streams + stream;
        return isHeard(vector) && known[at] && (points[2 * at] != 0 || points[2 * at + 1] != 0);
    }

    /** The least sureness of those among some vectors that carry data. */
    double leastSureness(int[] among) {
        double least = Double.POSITIVE_INFINITY;
        for (int vector : among) {
            least = hasData(vector) && sureness[vector] < least ? sureness[vector] : least;
        }
        return least;
    }

    void hidePilots(int vector) {
        Arrays.fill(known, vector * streams, (vector + 1) * streams, false);
        knownStreams[vector] = 0;
        sureness[vector] = UNDECIDED;
    }

    /** All the noise, if the residuals show {@code level} times what was stated. */
    public double noiseAt(int vector, double level) {
        return level * noise[vector] + channelNoise[vector];
    }

    void weighChannel(int vector, double[] matrices) {
        channelNoise[vector] = 0;
        signal[vector] = space.symbolEnergy * sumOfSquares(matrices, vector * entries, entries) / space.antennas;
    }

    private boolean isHeard(int vector) {
        return !isSilent && isValid(vector);
    }

    private static double sumOfSquares(double[] values, int from, int length) {
        double even = 0;
        double odd = 0;
        for (int i = from; i < from + length; i += 2) {
            even += values[i] * values[i];
            odd += values[i + 1] * values[i + 1];
        }
        return even + odd;
    }
}
