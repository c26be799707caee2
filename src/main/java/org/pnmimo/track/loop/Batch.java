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
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;

/** Gathers vectors from any steps for one detector, each with its turned H, in the planes that it reads fastest. */
final class Batch {
    /** Not a power of two, whose planes would share their cache lines. */
    private static final int MAX_VECTORS = 144;

    private static final int MAX_COVARIANCE_NUMBERS = 1 << 18;

    private final PhaseSpace space;
    private final Detector detector;
    private final int capacity;
    private final int bits;
    private final Planes channels;
    private final Planes received;
    private final Planes llrs;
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
    private final double[] channel;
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

    /** Numbers in the detector's precision. */
    private static final class Planes {
        final double[] doubles;
        final float[] floats;

        Planes(Precision precision, int length) {
            doubles = new double[precision == Precision.DOUBLE ? length : 0];
            floats = new float[length - doubles.length];
        }

        /** Spreads consecutive values, scaled, over the planes. */
        void scatter(double[] values, int from, int length, double scale, int at, int stride) {
            for (int i = 0; i < length && floats.length == 0; i++) {
                doubles[at + i * stride] = scale * values[from + i];
            }
            for (int i = 0; i < length && floats.length > 0; i++) {
                floats[at + i * stride] = (float) (scale * values[from + i]);
            }
        }

        double get(int at) {
            return floats.length == 0 ? doubles[at] : floats[at];
        }
    }

    /** The detector must be soft, with positive LLRs for 0. It gets each vector's Q only if {@code givesQ}. */
    Batch(PhaseSpace space, Detector detector, Precision precision, boolean givesQ) {
        Link link = space.link;
        this.space = space;
        this.detector = detector;
        bits = link.constellation().bitsPerSymbol();
        capacity = Math.clamp(MAX_COVARIANCE_NUMBERS / (space.size * space.size), 8, MAX_VECTORS);
        channel = new double[2 * space.antennas * space.streams];
        channels = new Planes(precision, capacity * channel.length);
        received = new Planes(precision, 2 * capacity * space.antennas);
        priors = new double[capacity * space.streams * bits];
        llrs = new Planes(precision, priors.length);
        covariances = new double[givesQ ? capacity * space.size * space.size : 0];
        snrsDb = new double[capacity];
        shares = new double[capacity];
        symbols = new int[capacity * space.streams];
        plain = observations(precision);
        withPriors = observations(precision).priors(priors);
        scores = new double[capacity];
        unscored = decisions(precision);
        scored = decisions(precision).scores(scores);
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
        turns.turnChannel(vectors, vector, channel, 0);
        for (int stream = 0; stream < space.streams && vectors.knownStreams[vector] > 0; stream++) {
            if (vectors.known[vector * space.streams + stream]) {
                fix(vectors, vector, stream);
            }
        }
        // Scaling H and y keeps the stated SNR, which most batches then share.
        double scale = Math.sqrt(vectors.noise[vector] / (share * noise));
        int length = 2 * space.antennas;
        channels.scatter(channel, 0, channel.length, scale, count, capacity);
        received.scatter(vectors.received, vector * length, length, scale, count, capacity);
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

    private Observations observations(Precision precision) {
        Observations observations = precision == Precision.DOUBLE
                ? Observations.of(space.link, channels.doubles, received.doubles)
                : Observations.of(space.link, channels.floats, received.floats);
        return covariances.length > 0 ? observations.planar().phaseCovariances(covariances) : observations.planar();
    }

    private Decisions decisions(Precision precision) {
        Decisions planes = Decisions.into(space.link, capacity).planar().symbols(symbols);
        return precision == Precision.DOUBLE ? planes.llrs(llrs.doubles) : planes.llrs(llrs.floats);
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
        for (int at = 2 * stream; at < channel.length; at += 2 * space.streams) {
            double scaledRe = channel[at] * re - channel[at + 1] * im;
            channel[at + 1] = channel[at] * im + channel[at + 1] * re;
            channel[at] = scaledRe;
        }
        for (int bit = 0; bit < points.bitsPerSymbol(); bit++) {
            boolean zero = (point >> (points.bitsPerSymbol() - 1 - bit) & 1) == 0;
            priors[(stream * bits + bit) * capacity + count] =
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
                int symbol = symbols[stream * capacity + i];
                same &= vectors.symbols[at] == symbol;
                vectors.symbols[at] = symbol;
                vectors.points[2 * at] = points.real(symbol);
                vectors.points[2 * at + 1] = points.imaginary(symbol);
                for (int bit = 0; bit < bits; bit++) {
                    vectors.llrs[at * bits + bit] = shares[i] * llrs.get((stream * bits + bit) * capacity + i);
                }
                least = Math.min(least, Trust.least(vectors.llrs, at * bits, points.bitsPerSymbol()));
            }
        }
        double before = Math.min(vectors.sureness[vector], Doubts.REACH_NATS);
        vectors.sureness[vector] = least;
        return same ? Math.abs(Math.min(least, Doubts.REACH_NATS) - before) / Doubts.REACH_NATS : 1;
    }
}
