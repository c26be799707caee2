package org.pnmimo.ofdm;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pnmimo.detect.Detector;
import org.pnmimo.fit.Phasor;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;

/**
 * Sends a slot as a modem would, apart from the product's own simulator and FFT. Its paths have delays between the samples, and
 * each oscillator is a phase-locked loop of the first order. Set the fields, and then {@link #send}.
 */
public final class Air {
    public static final double SPACING_HZ = 120e3;

    /** The pilots' layouts in a reference symbol. */
    public enum Pattern {
        /** Two combs, with a cover code across frequency. */
        COVER_CODES,
        /** The same, with a cover code across two symbols too. */
        COVER_CODES_IN_TIME,
        /** Each stream on subcarriers of its own. */
        COMBS,
        /** All streams on all subcarriers. */
        RANDOM,
        /** All streams with the same pilots. */
        ALIKE
    }

    private static final int PATHS = 6;

    public int symbols = 14;
    public int[] bins = IntStream.range(0, 132).toArray();
    public int[] qams = {64, 64};
    public int antennas = 2;
    /** Null for one oscillator. */
    public int[] senders;

    public int[] hearers;
    public Pattern pattern = Pattern.COVER_CODES;
    public int[] references = {2};
    /** Every so many symbols have pilots for the phase; none do for 0. */
    public int trackEvery = 1;

    public double phaseDegrees = 3;
    public double loopHz = 150e3;
    public boolean anyCommonPhases;
    /** In subcarriers, and growing with the transmitter's number. */
    public double offset;
    /** The largest Doppler shift, in subcarriers. */
    public double doppler;
    /** Of the first and the last path, as shares of a symbol. */
    public double firstDelay = 0.002;

    public double lastDelay = 0.02;
    public double snrDb = 28;

    public double[] y;
    public double[] x;
    public double[] pilots;
    public byte[] mask;
    public int[] sent;
    /** Without the oscillators, for each place. */
    public double[] channels;
    /** What ideal oscillators would have given. */
    public double[] idealY;

    private int size;
    private Random random;

    public Link link() {
        return Link.of(qams.length, antennas, Constellation.qam(qams[0]), PhaseNoise.none())
                .withQams(qams);
    }

    public int places() {
        return symbols * bins.length;
    }

    /** A receiver that is told the truth about the oscillators. */
    public SlotReceiver.Builder receiver() {
        return untold().spectrum(spectrum());
    }

    public SlotReceiver.Builder untold() {
        return SlotReceiver.of(link(), symbols, bins.length)
                .subcarrierSpacingHz(SPACING_HZ)
                .transmitOscillators(senders())
                .receiveOscillators(hearers())
                .precision(Precision.SINGLE);
    }

    public Spectrum spectrum() {
        double[] offsets = IntStream.range(0, 40)
                .mapToDouble(i -> 1e3 * Math.pow(2, i / 2.0))
                .toArray();
        double rad2 = Math.pow(Math.toRadians(phaseDegrees), 2);
        return rad2 == 0
                ? Spectrum.none()
                : Spectrum.table(
                        offsets,
                        Arrays.stream(offsets)
                                .map(hz -> 10 * Math.log10(rad2 * loopHz / Math.PI / (loopHz * loopHz + hz * hz)))
                                .toArray());
    }

    /** The share of the power that two such oscillators leak, in closed form. */
    public double leakDb() {
        double a = 2 * Math.PI * loopHz / SPACING_HZ;
        return 10
                * Math.log10(
                        2 * Math.pow(Math.toRadians(phaseDegrees), 2) * (1 - 2 * (a - 1 + Math.exp(-a)) / (a * a)));
    }

    public Slot slotWithoutSnr() {
        return Slot.of(link(), symbols, bins.length, y, pilots).pilotMask(mask).bins(bins);
    }

    public Slot slot() {
        return slotWithoutSnr().snrDb(snrDb);
    }

    public Decisions receive(SlotReceiver receiver, Slot slot) {
        Decisions decisions = Decisions.allocate(link(), places());
        receiver.receive(slot, decisions);
        return decisions;
    }

    public double gmi() {
        return gmi(receive(receiver().build(), slot()));
    }

    /** That of {@code fan} with ideal oscillators and the true H. */
    public double idealGmi() {
        Decisions decisions = Decisions.allocate(link(), places());
        Detector.fan(link())
                .soft(true)
                .build()
                .detect(Observations.of(link(), channels, idealY).snrDb(snrDb), decisions);
        return gmi(decisions);
    }

    public double gmi(Decisions decisions) {
        return gmi(decisions, _ -> true);
    }

    public double gmi(Decisions decisions, IntPredicate countedSymbols) {
        return 1 - meanOverBits(decisions, countedSymbols, llr -> Math.log1p(Math.exp(-llr))) / Math.log(2);
    }

    /** The share of the bits that are wrong with odds of a thousand to one. */
    public double sureAndWrong(Decisions decisions) {
        return meanOverBits(decisions, _ -> true, llr -> llr < -7 ? 1 : 0);
    }

    /** Of a function of each LLR in favour of the sent bit. */
    private double meanOverBits(Decisions decisions, IntPredicate countedSymbols, DoubleUnaryOperator function) {
        double sum = 0;
        long count = 0;
        for (int i = 0; i < sent.length; i++) {
            int bits = Integer.numberOfTrailingZeros(qams[i % qams.length]);
            for (int bit = 0; mask[i] == 0 && countedSymbols.test(i / qams.length / bins.length) && bit < bits; bit++) {
                double llr = decisions.llr(i / qams.length, i % qams.length, bit);
                sum += function.applyAsDouble((sent[i] >> (bits - 1 - bit) & 1) == 0 ? llr : -llr);
                count++;
            }
        }
        return sum / count;
    }

    public Air send(long seed) {
        random = new Random(seed);
        size = Math.max(128, 2 * Integer.highestOneBit((bins[bins.length - 1] - bins[0] + 1) * 9 / 8));
        drawSymbols();
        drawChannels();
        idealY = propagate(x);
        y = turned(propagate(turned(x, senders(), offset)), hearers(), 0);
        for (int i = 0; i < y.length; i++) {
            double noise = random.nextGaussian() * Math.pow(10, -snrDb / 20) / Math.sqrt(2);
            y[i] += noise;
            idealY[i] += noise;
        }
        return this;
    }

    private int[] senders() {
        return senders == null ? new int[qams.length] : senders;
    }

    private int[] hearers() {
        return hearers == null ? new int[antennas] : hearers;
    }

    private void drawSymbols() {
        int nt = qams.length;
        sent = new int[places() * nt];
        mask = new byte[sent.length];
        x = new double[2 * sent.length];
        pilots = new double[x.length];
        Link link = link();
        for (int place = 0; place < places(); place++) {
            int symbol = place / bins.length;
            int k = place % bins.length;
            int reference = Arrays.binarySearch(references, symbol);
            boolean tracks = trackEvery > 0 && symbol % trackEvery == 0 && k % 12 == 5;
            double shared = random.nextInt(4);
            for (int t = 0, i = place * nt; t < nt; t++, i++) {
                sent[i] = random.nextInt(qams[t]);
                x[2 * i] = link.constellation(t).real(sent[i]);
                x[2 * i + 1] = link.constellation(t).imaginary(sent[i]);
                if (reference >= 0 || tracks) {
                    boolean leads = t == 0 || senders()[t] != senders()[t - 1];
                    double gain = reference >= 0 ? gain(reference, k, t) : leads ? 1 : 0;
                    double rad =
                            Math.PI / 2 * (reference < 0 || pattern == Pattern.RANDOM ? random.nextInt(4) : shared);
                    mask[i] = 1;
                    x[2 * i] = gain * Math.cos(rad);
                    x[2 * i + 1] = gain * Math.sin(rad);
                    System.arraycopy(x, 2 * i, pilots, 2 * i, 2);
                }
            }
        }
    }

    private double gain(int reference, int k, int t) {
        double covered = k % 2 != t / 2 % 2 ? 0 : Math.sqrt(2) * (k / 2 * t % 2 == 0 ? 1 : -1);
        return switch (pattern) {
            case COVER_CODES -> covered;
            case COVER_CODES_IN_TIME -> reference % 2 == 1 && t >= 4 ? -covered : covered;
            case COMBS -> k % qams.length == t ? Math.sqrt(qams.length) : 0;
            case RANDOM, ALIKE -> 1;
        };
    }

    private void drawChannels() {
        int entries = antennas * qams.length;
        channels = new double[2 * places() * entries];
        for (int path = 0; path < PATHS; path++) {
            double delay = firstDelay + (lastDelay - firstDelay) * path / (PATHS - 1);
            double deviation = Math.sqrt(Math.pow(0.5, path) / 4);
            for (int entry = 0; entry < entries; entry++) {
                double[] gain = {deviation * random.nextGaussian(), deviation * random.nextGaussian()};
                double shift = doppler * Math.cos(2 * Math.PI * random.nextDouble());
                double[] turn = new double[2];
                for (int place = 0; place < places(); place++) {
                    int symbol = place / bins.length;
                    Phasor.set(2 * Math.PI * (shift * 1.07 * symbol - bins[place % bins.length] * delay), turn, 0);
                    addProduct(gain, 0, turn, 0, channels, 2 * (place * entries + entry));
                }
            }
        }
    }

    private double[] propagate(double[] grid) {
        int nt = qams.length;
        double[] out = new double[2 * places() * antennas];
        for (int i = 0; i < out.length / 2; i++) {
            for (int t = 0; t < nt; t++) {
                addProduct(channels, 2 * (i * nt + t), grid, 2 * (i / antennas * nt + t), out, 2 * i);
            }
        }
        return out;
    }

    private double[] turned(double[] grid, int[] owners, double frequencyOffset) {
        double[] out = new double[grid.length];
        double memory = Math.exp(-2 * Math.PI * loopHz / SPACING_HZ / size);
        int prefix = size * 72 / 1024;
        for (int oscillator : Arrays.stream(owners).distinct().toArray()) {
            double noise = random.nextGaussian();
            for (int symbol = 0; symbol < symbols; symbol++) {
                double common = anyCommonPhases ? 2 * Math.PI * random.nextDouble() : 0;
                double[] turns = new double[2 * size];
                for (int n = -prefix; n < size; n++) {
                    noise = memory * noise + Math.sqrt(1 - memory * memory) * random.nextGaussian();
                    double ramp =
                            2 * Math.PI * frequencyOffset * (1 + oscillator) * (symbol * (size + prefix) + n) / size;
                    Phasor.set(common + ramp + Math.toRadians(phaseDegrees) * noise, turns, 2 * (n & (size - 1)));
                }
                for (int signal = 0; signal < owners.length; signal++) {
                    if (owners[signal] == oscillator) {
                        turn(grid, symbol * bins.length * owners.length + signal, owners.length, turns, out);
                    }
                }
            }
        }
        return out;
    }

    private void turn(double[] grid, int first, int step, double[] turns, double[] out) {
        double[] wave = new double[2 * size];
        for (int k = 0; k < bins.length; k++) {
            System.arraycopy(grid, 2 * (first + k * step), wave, 2 * (bins[k] & (size - 1)), 2);
        }
        double[] samples = fft(wave, 1);
        Arrays.fill(wave, 0);
        for (int n = 0; n < 2 * size; n += 2) {
            addProduct(samples, n, turns, n, wave, n);
        }
        double[] spectrum = fft(wave, -1);
        for (int k = 0; k < 2 * bins.length; k++) {
            out[2 * (first + k / 2 * step) + k % 2] = spectrum[2 * (bins[k / 2] & (size - 1)) + k % 2] / size;
        }
    }

    /** Stockham's, of radix 2. */
    private double[] fft(double[] signal, int sign) {
        double[] from = signal.clone();
        double[] turn = new double[2];
        for (int half = size / 2, stride = 1; half >= 1; half /= 2, stride *= 2) {
            double[] to = new double[from.length];
            for (int p = 0; p < half; p++) {
                Phasor.set(sign * Math.PI * p / half, turn, 0);
                for (int q = 0; q < stride; q++) {
                    int a = 2 * (q + stride * p);
                    int b = a + 2 * stride * half;
                    int at = 2 * (q + 2 * stride * p);
                    to[at] = from[a] + from[b];
                    to[at + 1] = from[a + 1] + from[b + 1];
                    from[a] -= from[b];
                    from[a + 1] -= from[b + 1];
                    addProduct(from, a, turn, 0, to, at + 2 * stride);
                }
            }
            from = to;
        }
        return from;
    }

    private static void addProduct(double[] a, int i, double[] b, int j, double[] sum, int at) {
        sum[at] += a[i] * b[j] - a[i + 1] * b[j + 1];
        sum[at + 1] += a[i] * b[j + 1] + a[i + 1] * b[j];
    }
}
