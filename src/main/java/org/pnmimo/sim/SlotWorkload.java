package org.pnmimo.sim;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.ofdm.Slot;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.ofdm.Spectrum;

/** The slots that benchmarks share: 14 symbols of 792 subcarriers at 120 kHz, with H to be estimated. */
public enum SlotWorkload {
    /** 2×2 256-QAM at 28 dB, under {@code 3gpp-c} at 30 GHz. */
    FR2(2, 256, "3gpp-c", 30e9, 1, 28),
    /** 4×4 64-QAM at 21 dB, under {@code 3gpp-c} at 60 GHz. */
    FR2_WIDE(4, 64, "3gpp-c", 60e9, 1, 21),
    /** Four users of 256-QAM and four antennas at 26 dB, under {@code 3gpp-a} at 30 GHz. */
    FR2_USERS(4, 256, "3gpp-a", 30e9, 4, 26);

    private static final int SYMBOLS = 14;
    private static final int SUBCARRIERS = 792;

    private final int size;
    private final int qam;
    private final String spectrum;
    private final double carrierHz;
    private final int users;
    private final double snrDb;

    SlotWorkload(int size, int qam, String spectrum, double carrierHz, int users, double snrDb) {
        this.size = size;
        this.qam = qam;
        this.spectrum = spectrum;
        this.carrierHz = carrierHz;
        this.users = users;
        this.snrDb = snrDb;
    }

    /** The sizes and the QAM. */
    public Link link() {
        return Link.of(size, size, Constellation.qam(qam), PhaseNoise.none());
    }

    /** The slots' grid, channel and oscillators. */
    public SlotModel model() {
        Spectrum each = Spectrum.named(spectrum, carrierHz);
        List<Integer> senders = IntStream.range(0, size)
                .mapToObj(stream -> stream * users / size)
                .toList();
        return new SlotModel(SYMBOLS, SUBCARRIERS, 120e3, 30e-9, each, each, senders, Collections.nCopies(size, 0));
    }

    /** The SNR of each stream. */
    public double snrDb() {
        return snrDb;
    }

    /** The places of a slot, pilots included. */
    public int vectors() {
        return SYMBOLS * SUBCARRIERS;
    }

    /** Draws one slot, in floats, and builds a receiver for it that ends with the given detector. */
    public Drawn draw(Function<Link, Detector.Builder> detector, Backend backend, Precision precision, long seed) {
        SlotTrials trials = new SlotTrials(link(), model());
        trials.draw(seed, 0);
        trials.observe(snrDb);
        SlotModel.Receiver options = new SlotModel.Receiver(SlotReceiver.DEFAULT_ROUNDS, precision, false);
        return new Drawn(
                trials,
                snrDb,
                model().receiver(link(), options)
                        .detector(detector)
                        .backend(backend)
                        .build());
    }

    /** The name as the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A slot and its receiver. */
    public static final class Drawn {
        private final SlotTrials trials;
        private final SlotReceiver receiver;
        private final Slot slot;
        private final Decisions soft;

        private Drawn(SlotTrials trials, double snrDb, SlotReceiver receiver) {
            this.trials = trials;
            this.receiver = receiver;
            Link link = trials.link;
            slot = Slot.of(link, SYMBOLS, SUBCARRIERS, floats(trials.received), floats(trials.pilots))
                    .pilotMask(trials.mask)
                    .snrDb(snrDb);
            soft = Decisions.into(link, trials.mask.length)
                    .planar()
                    .llrs(new float[trials.symbols.length * link.constellation().bitsPerSymbol()]);
        }

        /** Receives the slot, into LLRs in planar floats. */
        public void receive() {
            receiver.receive(slot, soft);
        }

        /** Receives it once more, and returns the share of its data's places that have a wrong symbol. */
        public double vectorErrorRate() {
            Decisions decisions =
                    Decisions.allocate(trials.link, trials.mask.length).withoutScores();
            receiver.receive(slot, decisions);
            ErrorCounter errors = new ErrorCounter(trials.link, false);
            IntStream.range(0, trials.mask.length)
                    .filter(place -> trials.mask[place] == 0)
                    .forEach(place -> errors.add(decisions, place, trials.symbols, place));
            return (double) errors.counts().vectorErrors() / errors.trials();
        }

        /** Where the receiver runs. */
        public Backend backend() {
            return receiver.backend();
        }

        private static float[] floats(double[] numbers) {
            float[] floats = new float[numbers.length];
            for (int i = 0; i < floats.length; i++) {
                floats[i] = (float) numbers[i];
            }
            return floats;
        }
    }
}
