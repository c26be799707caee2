package org.pnmimo.sim;

import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;
import org.pnmimo.sim.RandomStream.Purpose;

/**
 * A reusable block of random transmissions. Its contents depend on the scenario, its sizes, the seed and the block's
 * number alone. One draw serves every SNR, since only the scale of the noise differs.
 *
 * {@snippet :
 * Trials trials = Trials.allocate(Scenario.of(link), 1000).draw(1, 0);
 * detector.detect(trials.observe(35), decisions);
 * }
 *
 * <p>The arrays that it hands out are its own, complex ones interleaved; the next draw overwrites them.
 */
public final class Trials {
    private final Scenario scenario;
    private final int streams;
    private final int antennas;
    private final int capacity;
    private final int vectorsPerChannel;
    private final PhaseSource phases;
    private final @Nullable WalkSource walk;
    private final double estimationError;
    private final double[] noiseRoot;
    private final double[] channels;
    private final double[] estimates;
    private final int[] symbols;
    private final double[] sent;
    private final double[] rotated;
    private final double[] signal;
    private final double[] noise;
    private final double[] received;
    private final Observations observations;
    private int count;

    private Trials(Scenario scenario, int capacity, int vectorsPerChannel) {
        Libraries.requireRandomNumbers();
        Link link = scenario.link();
        this.scenario = scenario;
        this.capacity = capacity;
        this.vectorsPerChannel = vectorsPerChannel;
        streams = link.streams();
        antennas = link.receiveAntennas();
        phases = new PhaseSource(scenario.phaseModel(), link);
        walk = scenario.frames()
                .map(frames -> new WalkSource(link, frames.walk()))
                .orElse(null);
        estimationError = amplitude(scenario.estimationErrorDb());
        noiseRoot = link.noiseCovariance().map(NoiseCovariance::normalisedRoot).orElse(new double[0]);
        channels = new double[capacity / vectorsPerChannel * 2 * antennas * streams];
        estimates = estimationError == 0 ? channels : new double[channels.length];
        symbols = new int[capacity * streams];
        sent = new double[2 * symbols.length];
        rotated = new double[2 * streams];
        signal = new double[2 * capacity * antennas];
        noise = new double[signal.length];
        received = new double[signal.length];
        observations = Observations.of(scenario.receiverLink(), estimates, received)
                .channelError(scenario.knownChannelError());
    }

    /** Room for {@code count} vectors, each with a channel of its own, or in whole frames if the phases walk. */
    public static Trials allocate(Scenario scenario, int count) {
        return allocate(scenario, count, scenario.frames().map(Frames::steps).orElse(1));
    }

    /** Room for {@code count} vectors, in runs that share a channel. The length of a run must divide the count. A walk starts anew with each. */
    public static Trials allocate(Scenario scenario, int count, int vectorsPerChannel) {
        if (scenario.slots().isPresent()) {
            throw new IllegalArgumentException("a scenario in slots is drawn only by a campaign");
        }
        Link link = scenario.link();
        int limit = (Integer.MAX_VALUE - 8) / (2 * link.streams() * link.receiveAntennas());
        if (count < 1 || count > limit) {
            throw new IllegalArgumentException("a block holds 1 to " + limit + " vectors, asked for " + count);
        }
        if (vectorsPerChannel < 1 || count % vectorsPerChannel != 0) {
            throw new IllegalArgumentException(
                    "the vectors per channel must divide the " + count + " vectors, found " + vectorsPerChannel);
        }
        return new Trials(scenario, count, vectorsPerChannel);
    }

    /** Draws the block with the given number, counted from 0. */
    public Trials draw(long seed, long block) {
        if (block < 0 || block > Long.MAX_VALUE / capacity - 1) {
            throw new IllegalArgumentException(
                    "blocks are numbered from 0 to " + (Long.MAX_VALUE / capacity - 1) + ", found " + block);
        }
        drawFirst(capacity, seed, block);
        return this;
    }

    /** Fills {@link #received()} at this SNR, and returns what the receiver sees. */
    public Observations observe(double snrDb) {
        if (count == 0) {
            throw new IllegalStateException("there are no trials to observe: draw a block first");
        }
        observations.snrDb(snrDb).count(count);
        double scale = amplitude(-snrDb);
        for (int i = 0; i < 2 * count * antennas; i++) {
            received[i] = signal[i] + scale * noise[i];
        }
        return observations;
    }

    /** H as the receiver knows it, of shape (N / run, nr, nt). */
    public double[] channels() {
        return estimates;
    }

    /** y at the SNR last given to {@link #observe}, of shape (N, nr). */
    public double[] received() {
        return received;
    }

    /** The sent points x, of shape (N, nt). */
    public double[] sent() {
        return sent;
    }

    /** The indices of the sent points in their stream's constellation, of shape (N, nt). */
    public int[] symbols() {
        return symbols;
    }

    double[] trueChannels() {
        return channels;
    }

    /** Draws only the start of a block, which is the same as in the whole block. */
    void drawFirst(int count, long seed, long block) {
        this.count = count;
        drawChannels(seed, block);
        RandomStream random = new RandomStream(seed, block, Purpose.SYMBOLS_AND_NOISE);
        RandomStream phaseRandom = new RandomStream(seed, block, Purpose.PHASES);
        RandomStream walkRandom = new RandomStream(seed, block, Purpose.WALK);
        for (int vector = 0; vector < count; vector++) {
            double[] gains = phases.draw(phaseRandom);
            if (walk != null) {
                if (vector % vectorsPerChannel == 0) {
                    walk.restart();
                }
                gains = walk.step(walkRandom, gains);
            }
            transmit(vector, random, gains);
            propagate(vector, gains);
            random.complexNormals(noise, 2 * vector * antennas, 2 * (vector + 1) * antennas);
            if (noiseRoot.length > 0) {
                colour(2 * vector * antennas);
            }
        }
    }

    private void drawChannels(long seed, long block) {
        RandomStream random = new RandomStream(seed, block, Purpose.CHANNEL);
        Channel.Source source = scenario.channels();
        int matrices = Math.ceilDiv(count, vectorsPerChannel);
        int length = 2 * antennas * streams;
        long first = block * (capacity / vectorsPerChannel);
        for (int matrix = 0; matrix < matrices; matrix++) {
            source.draw(first + matrix, random, channels, matrix * length);
        }
        if (estimationError != 0) {
            new RandomStream(seed, block, Purpose.ESTIMATION).complexNormals(estimates, 0, matrices * length);
            for (int i = 0; i < matrices * length; i++) {
                estimates[i] = channels[i] + estimationError * estimates[i];
            }
        }
    }

    private void transmit(int vector, RandomStream random, double[] gains) {
        for (int stream = 0; stream < streams; stream++) {
            Constellation constellation = scenario.link().constellation(stream);
            int at = vector * streams + stream;
            int symbol = random.bits(constellation.bitsPerSymbol());
            double re = constellation.real(symbol);
            double im = constellation.imaginary(symbol);
            symbols[at] = symbol;
            sent[2 * at] = re;
            sent[2 * at + 1] = im;
            rotated[2 * stream] = re * gains[2 * stream] - im * gains[2 * stream + 1];
            rotated[2 * stream + 1] = re * gains[2 * stream + 1] + im * gains[2 * stream];
        }
    }

    private void propagate(int vector, double[] gains) {
        int row = (vectorsPerChannel == 1 ? vector : vector / vectorsPerChannel) * 2 * antennas * streams;
        for (int antenna = 0; antenna < antennas; antenna++, row += 2 * streams) {
            double re = 0;
            double im = 0;
            for (int k = 0; k < rotated.length; k += 2) {
                re += channels[row + k] * rotated[k] - channels[row + k + 1] * rotated[k + 1];
                im += channels[row + k] * rotated[k + 1] + channels[row + k + 1] * rotated[k];
            }
            int gain = 2 * (streams + antenna);
            int at = 2 * (vector * antennas + antenna);
            signal[at] = re * gains[gain] - im * gains[gain + 1];
            signal[at + 1] = re * gains[gain + 1] + im * gains[gain];
        }
    }

    /** Multiplies by the lower triangular root of S in place, and so from the last row up. */
    private void colour(int at) {
        for (int antenna = antennas - 1; antenna >= 0; antenna--) {
            int row = 2 * antenna * antennas;
            double re = 0;
            double im = 0;
            for (int k = 0; k <= 2 * antenna; k += 2) {
                re += noiseRoot[row + k] * noise[at + k] - noiseRoot[row + k + 1] * noise[at + k + 1];
                im += noiseRoot[row + k] * noise[at + k + 1] + noiseRoot[row + k + 1] * noise[at + k];
            }
            noise[at + 2 * antenna] = re;
            noise[at + 2 * antenna + 1] = im;
        }
    }

    private static double amplitude(double powerDb) {
        return StrictMath.pow(10, powerDb / 20);
    }
}
