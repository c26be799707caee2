package org.pnmimo.sim;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.ofdm.Slot;
import org.pnmimo.ofdm.stage.Band;
import org.pnmimo.ofdm.stage.Fft;
import org.pnmimo.sim.RandomStream.Purpose;

/**
 * A reusable random slot, sent sample by sample: the transmitters' phases, the taps, and the receivers' phases. Its contents
 * depend on the model, the seed and the slot's number alone. Complex numbers are interleaved.
 */
final class SlotTrials {
    /** The taps end where the profile has fallen by this many nepers, or with the prefix. */
    private static final double PROFILE_NEPERS = 8.68;

    final Link link;
    final SlotModel model;
    /** Of shape (subcarriers, nr, nt), at the mean phases of the reference symbol. */
    final double[] channel;

    final double[] sent;
    final int[] symbols;
    final double[] pilots;
    final byte[] mask;
    /** y at the SNR last observed, and the same with ideal oscillators. */
    final double[] received;

    final double[] receivedIdeally;

    private final int streams;
    private final int antennas;
    private final int size;
    private final int prefix;
    private final Fft fft;
    private final SpectralSource transmitter;
    private final SpectralSource receiver;
    private final double[] tapAmplitudes;
    /** Of shape (nr, nt, taps). */
    private final double[] taps;

    private final double[][] sentSamples;
    private final double[] heardSamples;
    private final double[] turns;
    private final double[] wave;
    private final double[] signal;
    private final double[] noise;

    SlotTrials(Link link, SlotModel model) {
        Libraries.requireRandomNumbers();
        this.link = link;
        this.model = model;
        streams = link.streams();
        antennas = link.receiveAntennas();
        size = Band.sizeFor(model.subcarriers());
        prefix = (int) (SlotModel.PREFIX * size);
        int samples = model.symbols() * (size + prefix);
        double rateHz = size * model.subcarrierSpacingHz();
        fft = new Fft(Kernels.of(Backend.SCALAR), SpectralSource.sizeFor(samples));
        transmitter = new SpectralSource(model.transmitSpectrum(), rateHz, samples, fft);
        receiver = new SpectralSource(model.receiveSpectrum(), rateHz, samples, fft);
        tapAmplitudes = profile(model.delaySpreadSeconds() * rateHz, prefix);
        taps = new double[2 * antennas * streams * tapAmplitudes.length];
        channel = new double[2 * model.subcarriers() * antennas * streams];
        symbols = new int[Math.multiplyExact(model.places(), streams)];
        sent = new double[2 * symbols.length];
        pilots = new double[sent.length];
        mask = new byte[model.places()];
        received = new double[Math.multiplyExact(model.places(), 2 * antennas)];
        receivedIdeally = new double[received.length];
        signal = new double[received.length];
        noise = new double[received.length];
        sentSamples = new double[streams][2 * samples];
        heardSamples = new double[2 * samples];
        turns = new double[2 * samples];
        wave = new double[2 * size];
    }

    void draw(long seed, long slot) {
        drawChannel(new RandomStream(seed, slot, Purpose.CHANNEL));
        RandomStream random = new RandomStream(seed, slot, Purpose.SYMBOLS_AND_NOISE);
        drawSymbols(random);
        random.complexNormals(noise, 0, noise.length);
        RandomStream phases = new RandomStream(seed, slot, Purpose.PHASES);
        forEachOscillator(model.transmitOscillators(), transmitter, phases, this::send);
        forEachOscillator(model.receiveOscillators(), receiver, phases, this::hear);
    }

    void observe(double snrDb) {
        double scale = StrictMath.pow(10, -snrDb / 20);
        for (int place = 0; place < model.places(); place++) {
            for (int r = 0; r < antennas; r++) {
                int at = 2 * (place * antennas + r);
                for (int part = at; part < at + 2; part++) {
                    received[part] = signal[part] + scale * noise[part];
                    receivedIdeally[part] = scale * noise[part];
                }
                for (int t = 0; t < streams; t++) {
                    int entry = 2 * ((place % model.subcarriers() * antennas + r) * streams + t);
                    addProduct(channel, entry, sent, 2 * (place * streams + t), receivedIdeally, at);
                }
            }
        }
    }

    /** A slot on its own buffers, without an SNR. */
    Slot asSlot() {
        return Slot.of(link, model.symbols(), model.subcarriers(), received, pilots)
                .pilotMask(mask);
    }

    static void addProduct(double[] a, int i, double[] b, int j, double[] sum, int at) {
        sum[at] += a[i] * b[j] - a[i + 1] * b[j + 1];
        sum[at + 1] += a[i] * b[j + 1] + a[i + 1] * b[j];
    }

    private static double[] profile(double spreadSamples, int prefix) {
        double[] powers = new double[Math.clamp(Math.round(PROFILE_NEPERS * spreadSamples), 1, prefix)];
        Arrays.setAll(powers, d -> d == 0 ? 1 : StrictMath.exp(-d / spreadSamples));
        double total = Arrays.stream(powers).sum();
        return Arrays.stream(powers).map(power -> Math.sqrt(power / total)).toArray();
    }

    private void drawChannel(RandomStream random) {
        random.complexNormals(taps, 0, taps.length);
        int length = 2 * tapAmplitudes.length;
        for (int entry = 0; entry < antennas * streams; entry++) {
            Arrays.fill(wave, 0);
            for (int i = 0; i < length; i++) {
                taps[entry * length + i] *= tapAmplitudes[i / 2];
                wave[i] = taps[entry * length + i];
            }
            toGrid(1, channel, entry, antennas * streams);
        }
    }

    private void drawSymbols(RandomStream random) {
        Constellation qpsk = Constellation.qam(4);
        int combs = Math.max(2, Math.ceilDiv(streams, 2));
        for (int place = 0; place < mask.length; place++) {
            int k = place % model.subcarriers();
            boolean isReference = place / model.subcarriers() == model.referenceSymbol();
            int shared = isReference ? random.bits(2) : 0;
            mask[place] = (byte) (model.isPilot(place) ? 1 : 0);
            for (int t = 0; t < streams; t++) {
                Constellation points = mask[place] == 0 ? link.constellation(t) : qpsk;
                int symbol = isReference ? shared : random.bits(points.bitsPerSymbol());
                boolean leads = model.transmitOscillators()
                                .indexOf(model.transmitOscillators().get(t))
                        == t;
                double cover = k % combs != t / 2 ? 0 : (k / combs * t) % 2 == 0 ? Math.sqrt(combs) : -Math.sqrt(combs);
                double gain = isReference ? cover : mask[place] == 0 || leads ? 1 : 0;
                int at = place * streams + t;
                symbols[at] = symbol;
                sent[2 * at] = gain * points.real(symbol);
                sent[2 * at + 1] = gain * points.imaginary(symbol);
                pilots[2 * at] = mask[place] * sent[2 * at];
                pilots[2 * at + 1] = mask[place] * sent[2 * at + 1];
            }
        }
    }

    /** Draws each oscillator's turns, and hands on the streams or antennas that it serves. */
    private void forEachOscillator(
            List<Integer> owners, SpectralSource source, RandomStream random, IntConsumer served) {
        int reference = model.referenceSymbol() * (size + prefix) + prefix;
        for (int oscillator : owners.stream().distinct().toList()) {
            source.draw(random, reference, reference + size, turns);
            IntStream.range(0, owners.size())
                    .filter(i -> owners.get(i) == oscillator)
                    .forEach(served);
        }
    }

    private void send(int stream) {
        double[] samples = sentSamples[stream];
        Arrays.fill(samples, 0);
        for (int s = 0; s < model.symbols(); s++) {
            Arrays.fill(wave, 0);
            for (int k = 0; k < model.subcarriers(); k++) {
                System.arraycopy(sent, 2 * ((s * model.subcarriers() + k) * streams + stream), wave, 2 * bin(k), 2);
            }
            fft.toSamples(wave, size);
            for (int n = 0; n < size + prefix; n++) {
                int at = 2 * (s * (size + prefix) + n);
                addProduct(wave, 2 * ((n - prefix) & (size - 1)), turns, at, samples, at);
            }
        }
    }

    private void hear(int antenna) {
        Arrays.fill(heardSamples, 0);
        for (int s = 0; s < model.symbols(); s++) {
            int first = 2 * (s * (size + prefix) + prefix);
            for (int t = 0; t < streams; t++) {
                for (int d = 0; d < tapAmplitudes.length; d++) {
                    int tap = 2 * ((antenna * streams + t) * tapAmplitudes.length + d);
                    for (int at = first; at < first + 2 * size; at += 2) {
                        addProduct(taps, tap, sentSamples[t], at - 2 * d, heardSamples, at);
                    }
                }
            }
            Arrays.fill(wave, 0);
            for (int i = 0; i < 2 * size; i += 2) {
                addProduct(heardSamples, first + i, turns, first + i, wave, i);
            }
            toGrid(1.0 / size, signal, s * model.subcarriers() * antennas + antenna, antennas);
        }
    }

    private void toGrid(double scale, double[] grid, int first, int step) {
        fft.toSpectrum(wave, size);
        for (int k = 0; k < model.subcarriers(); k++) {
            grid[2 * (first + k * step)] = scale * wave[2 * bin(k)];
            grid[2 * (first + k * step) + 1] = scale * wave[2 * bin(k) + 1];
        }
    }

    private int bin(int subcarrier) {
        return (subcarrier - model.subcarriers() / 2) & (size - 1);
    }
}
