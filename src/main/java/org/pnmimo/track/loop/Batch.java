package org.pnmimo.track.loop;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.pnmimo.detect.Detector;
import org.pnmimo.fit.Trust;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Status;

/** Gathers vectors from any steps for one detector, each with its turned H. */
final class Batch {
    private static final int MAX_VECTORS = 64;

    private static final int MAX_COVARIANCE_NUMBERS = 1 << 18;

    private final PhaseSpace space;
    private final Detector detector;
    private final int capacity;
    private final int bits;
    private final double[] channels;
    private final double[] received;
    private final double[] llrs;
    private final double[] covariances;
    private final double[] snrsDb;
    private final double[] shares;
    private final double[] priors;
    private final int[] symbols;
    private final Observations plain;
    private final Observations withPriors;
    private final double[] scores;
    private final Decisions unscored;
    private final Decisions scored;
    private final int entries;
    private final int[] smallestPoints;
    private final Vectors[] sources;
    private final Step.Group[] groups;
    private final int[] places;
    private Decisions decisions;
    private int count;
    private boolean hasPriors;
    private boolean snrsDiffer;
    private double lastNoise = Double.NaN;
    private double lastSnrDb;

    /** The detector must be soft, with positive LLRs for 0. It gets each vector's Q only if {@code givesQ}. */
    Batch(PhaseSpace space, Detector detector, boolean givesQ) {
        Link link = space.link;
        this.space = space;
        this.detector = detector;
        bits = link.constellation().bitsPerSymbol();
        capacity = Math.clamp(MAX_COVARIANCE_NUMBERS / (space.size * space.size), 8, MAX_VECTORS);
        entries = 2 * space.antennas * space.streams;
        channels = new double[capacity * entries];
        received = new double[2 * capacity * space.antennas];
        priors = new double[capacity * space.streams * bits];
        llrs = new double[priors.length];
        covariances = new double[givesQ ? capacity * space.size * space.size : 0];
        snrsDb = new double[capacity];
        shares = new double[capacity];
        symbols = new int[capacity * space.streams];
        plain = observations();
        withPriors = observations().priors(priors);
        scores = new double[capacity];
        unscored = decisions();
        scored = decisions().scores(scores);
        decisions = unscored;
        smallestPoints = IntStream.range(0, space.streams)
                .map(stream -> smallestPoint(link.constellation(stream)))
                .toArray();
        sources = new Vectors[capacity];
        groups = new Step.Group[capacity];
        places = new int[capacity];
    }

    /** Adds a vector under these phases. The detector gets their Q and the noise times a share, which its LLRs then undo. */
    void add(Vectors vectors, Step.Group group, int vector, Turns turns, double[] q, double noise, double share) {
        // Scaling H and y keeps the stated SNR, which most batches then share.
        double scale = Math.sqrt(vectors.noise[vector] / (share * noise));
        turns.turnChannel(vectors, vector, scale, channels, count * entries);
        for (int stream = 0; stream < space.streams && vectors.knownStreams[vector] > 0; stream++) {
            if (vectors.known[vector * space.streams + stream]) {
                fix(vectors, vector, stream);
            }
        }
        int length = 2 * space.antennas;
        for (int i = 0; i < length; i++) {
            received[count * length + i] = scale * vectors.received[vector * length + i];
        }
        for (int i = 0; i < q.length && covariances.length > 0; i++) {
            covariances[count * q.length + i] = share * q[i];
        }
        shares[count] = share;
        if (vectors.noise[vector] != lastNoise) {
            lastNoise = vectors.noise[vector];
            lastSnrDb = -10 * StrictMath.log10(lastNoise);
        }
        snrsDb[count] = lastSnrDb;
        snrsDiffer |= lastSnrDb != snrsDb[0];
        sources[count] = vectors;
        groups[count] = group;
        places[count++] = vector;
        if (count == capacity) {
            flush();
        }
    }

    /** Whether to compute f̂ too, which takes time. */
    void score(boolean wanted) {
        decisions = wanted ? scored : unscored;
        Arrays.fill(scores, 0);
    }

    /** Detects all that it holds, and hands each decision back to its step. */
    void flush() {
        if (count == 0) {
            return;
        }
        Observations batch = (hasPriors ? withPriors : plain).count(count);
        detector.detect(snrsDiffer ? batch.snrDb(snrsDb) : batch.snrDb(snrsDb[0]), decisions);
        for (int i = 0; i < count; i++) {
            groups[i].change += handBack(i, sources[i], places[i]);
        }
        if (hasPriors) {
            Arrays.fill(priors, 0);
        }
        count = 0;
        hasPriors = false;
        snrsDiffer = false;
    }

    private Observations observations() {
        Observations observations = Observations.of(space.link, channels, received);
        return covariances.length > 0 ? observations.phaseCovariances(covariances) : observations;
    }

    private Decisions decisions() {
        return Decisions.into(space.link, capacity).symbols(symbols).llrs(llrs);
    }

    private static int smallestPoint(Constellation points) {
        return IntStream.range(0, points.size())
                .boxed()
                .filter(symbol -> PhaseSpace.energy(points, symbol) > 0)
                .min(Comparator.comparingDouble(symbol -> PhaseSpace.energy(points, symbol)))
                .orElseThrow();
    }

    /**
     * A pilot p may be any number. Its column is scaled by p/c, where c is the smallest point, so that it sends c, and
     * priors say so. The signal and its phase noise stay as they are.
     */
    private void fix(Vectors vectors, int vector, int stream) {
        Constellation points = space.link.constellation(stream);
        int point = smallestPoints[stream];
        double pointRe = points.real(point) / PhaseSpace.energy(points, point);
        double pointIm = points.imaginary(point) / PhaseSpace.energy(points, point);
        int pilot = 2 * (vector * space.streams + stream);
        double re = vectors.points[pilot] * pointRe + vectors.points[pilot + 1] * pointIm;
        double im = vectors.points[pilot + 1] * pointRe - vectors.points[pilot] * pointIm;
        for (int at = count * entries + 2 * stream; at < (count + 1) * entries; at += 2 * space.streams) {
            double scaledRe = channels[at] * re - channels[at + 1] * im;
            channels[at + 1] = channels[at] * im + channels[at + 1] * re;
            channels[at] = scaledRe;
        }
        for (int bit = 0; bit < points.bitsPerSymbol(); bit++) {
            boolean zero = (point >> (points.bitsPerSymbol() - 1 - bit) & 1) == 0;
            priors[(count * space.streams + stream) * bits + bit] =
                    zero ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        }
        hasPriors = true;
    }

    /** Returns how much the belief has changed, from 0 to 1. */
    private double handBack(int i, Vectors vectors, int vector) {
        vectors.status[vector] = decisions.status(i);
        if (vectors.status[vector] == Status.INVALID) {
            vectors.forget(vector);
            return 1;
        }
        vectors.scores[vector] = shares[i] * scores[i];
        boolean same = vectors.isDecided(vector);
        double least = Double.POSITIVE_INFINITY;
        for (int stream = 0, at = vector * space.streams; stream < space.streams; stream++, at++) {
            if (!vectors.known[at]) {
                Constellation points = space.link.constellation(stream);
                int symbol = symbols[i * space.streams + stream];
                same &= vectors.symbols[at] == symbol;
                vectors.symbols[at] = symbol;
                vectors.points[2 * at] = points.real(symbol);
                vectors.points[2 * at + 1] = points.imaginary(symbol);
                System.arraycopy(llrs, (i * space.streams + stream) * bits, vectors.llrs, at * bits, bits);
                for (int bit = 0; shares[i] != 1 && bit < bits; bit++) {
                    vectors.llrs[at * bits + bit] *= shares[i];
                }
                least = Math.min(least, Trust.least(vectors.llrs, at * bits, points.bitsPerSymbol()));
            }
        }
        double before = Math.min(vectors.sureness[vector], Doubts.REACH_NATS);
        vectors.sureness[vector] = least;
        return same ? Math.abs(Math.min(least, Doubts.REACH_NATS) - before) / Doubts.REACH_NATS : 1;
    }
}
