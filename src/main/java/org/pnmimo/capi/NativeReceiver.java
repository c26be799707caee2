package org.pnmimo.capi;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.ofdm.Spectrum;

/** What stands behind {@code pnmimo_receive}. */
final class NativeReceiver {
    private static final int MOST_ROWS = 1 << 20;

    /** The fields that give one end's spectrum. */
    private record End(Options name, Options table, Options rows) {
        static final End TRANSMIT = new End(Options.TX_SPECTRUM, Options.TX_SPECTRUM_TABLE, Options.TX_SPECTRUM_ROWS);
        static final End RECEIVE = new End(Options.RX_SPECTRUM, Options.RX_SPECTRUM_TABLE, Options.RX_SPECTRUM_ROWS);
    }

    private final SlotReceiver receiver;
    private final SlotReader reader;
    private final BatchWriter writer;

    private NativeReceiver(SlotReceiver receiver, Link link) {
        this.receiver = receiver;
        reader = new SlotReader(link);
        writer = new BatchWriter(link);
    }

    static boolean isAskedFor(OptionsReader options) {
        return options.isSet(Options.SLOT_SYMBOLS) || options.isSet(Options.SLOT_SUBCARRIERS);
    }

    /** Null for options without a slot's size. */
    static @Nullable NativeReceiver of(OptionsReader options, LinkReader links, DetectorSettings detector) {
        if (!isAskedFor(options)) {
            String reason = "needs slot_symbols and slot_subcarriers set";
            refuseSpectra(options, reason);
            options.refuse(reason, Options.LEARN, Options.ROUNDS);
            return null;
        }
        options.refuse(
                "does not apply to slots, whose phase noise is given by spectra",
                Options.TX_PHASE_NOISE_DEGREES,
                Options.RX_PHASE_NOISE_DEGREES,
                Options.PHASE_COVARIANCE_RAD2,
                Options.TRACKING);
        Link link = links.link();
        SlotReceiver.Builder builder = SlotReceiver.of(
                        link, options.integer(Options.SLOT_SYMBOLS), options.integer(Options.SLOT_SUBCARRIERS))
                .detector(detector);
        if (options.isSet(Options.LEARN)) {
            refuseSpectra(options, "does not go with learn");
            builder.learn();
        } else {
            builder.spectra(spectrum(options, End.TRANSMIT), spectrum(options, End.RECEIVE));
        }
        options.given(Options.SUBCARRIER_SPACING_HZ).map(options::real).ifPresent(builder::subcarrierSpacingHz);
        links.oscillators().ifPresent(builder::oscillators);
        options.integers(Options.TX_OSCILLATORS, link.streams()).ifPresent(builder::transmitOscillators);
        options.integers(Options.RX_OSCILLATORS, link.receiveAntennas()).ifPresent(builder::receiveOscillators);
        options.given(Options.ROUNDS).map(options::integer).ifPresent(builder::rounds);
        options.choice(Options.BACKEND, Backend.values()).ifPresent(builder::backend);
        options.choice(Options.PRECISION, Precision.values()).ifPresent(builder::precision);
        return new NativeReceiver(builder.build(), link);
    }

    void receive(Struct<Batch> batch) {
        receiver.receive(reader.of(batch), writer.of(batch, batch.count(Batch.COUNT)));
        Memory.writeReal(batch.word(Batch.SLOT_SNR_DB), 0, receiver.snrDb());
        Memory.writeReal(batch.word(Batch.LEAK_DB), 0, receiver.leakDb());
    }

    double dbcPerHz(double offsetHz) {
        if (!(offsetHz > 0 && Double.isFinite(offsetHz))) {
            throw new IllegalArgumentException("the offset must be positive and finite, found " + offsetHz + " Hz");
        }
        try {
            return receiver.spectrum().dbcPerHz(offsetHz);
        } catch (IllegalStateException tooEarly) {
            throw new IllegalArgumentException(tooEarly.getMessage(), tooEarly);
        }
    }

    private static void refuseSpectra(OptionsReader options, String reason) {
        options.refuse(reason, End.TRANSMIT.name(), End.TRANSMIT.table(), End.RECEIVE.name(), End.RECEIVE.table());
    }

    private static Spectrum spectrum(OptionsReader options, End end) {
        if (options.isSet(end.name()) == options.isSet(end.table())) {
            throw new IllegalArgumentException(
                    "give %s either by name or as a table, or set learn".formatted(Struct.name(end.name())));
        }
        if (options.isSet(end.name())) {
            String name = options.text(end.name()).orElseThrow();
            return name.equals("none") ? Spectrum.none() : Spectrum.named(name, options.real(Options.CARRIER_HZ));
        }
        int rows = options.integer(end.rows());
        if (rows < 1 || rows > MOST_ROWS) {
            throw new IllegalArgumentException(
                    Struct.name(end.rows()) + " must be 1 to " + MOST_ROWS + ", found " + rows);
        }
        double[] table = options.reals(end.table(), 2 * rows);
        return Spectrum.table(column(table, 0), column(table, 1));
    }

    private static double[] column(double[] pairs, int column) {
        return IntStream.range(0, pairs.length / 2)
                .mapToDouble(row -> pairs[2 * row + column])
                .toArray();
    }
}
