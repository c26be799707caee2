package org.pnmimo.sim;

import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.ofdm.Spectrum;

/**
 * OFDM slots whose oscillators act on the samples, each under one H of Rayleigh taps with an exponential profile. Symbol 2 is
 * all pilots, on combs with cover codes. In the others, one subcarrier in 24 has a pilot on each transmit oscillator's first
 * stream, and silence on the rest.
 *
 * @param symbols from 2 to 1024
 * @param subcarriers from 12 to 28,000
 * @param delaySpreadSeconds from 0 to the length of the prefix, which is 7% of a symbol
 * @param transmitOscillators the oscillator of each stream, such as 0, 0, 1, 1
 * @param receiveOscillators the same for each antenna
 */
public record SlotModel(
        int symbols,
        int subcarriers,
        double subcarrierSpacingHz,
        double delaySpreadSeconds,
        Spectrum transmitSpectrum,
        Spectrum receiveSpectrum,
        List<Integer> transmitOscillators,
        List<Integer> receiveOscillators) {
    static final double PREFIX = 72.0 / 1024;

    private static final int PILOT_EVERY = 24;

    /** How a campaign receives slots: the {@link SlotReceiver}'s options, and whether it is told the SNR and the spectra. */
    public record Receiver(int rounds, Precision precision, boolean learns) {}

    /** Refuses sizes and times that are out of range. */
    public SlotModel {
        if (symbols < 2 || symbols > 1024 || subcarriers < 12 || subcarriers > 28_000) {
            throw new IllegalArgumentException(
                    "a simulated slot has 2 to 1024 symbols of 12 to 28000 subcarriers, found %d of %d"
                            .formatted(symbols, subcarriers));
        }
        if (!(subcarrierSpacingHz >= 1 && subcarrierSpacingHz <= 1e9)) {
            throw new IllegalArgumentException(
                    "the subcarrier spacing must be 1 to 1e9 Hz, such as 120e3, found " + subcarrierSpacingHz);
        }
        if (!(delaySpreadSeconds >= 0 && delaySpreadSeconds * subcarrierSpacingHz <= PREFIX)) {
            throw new IllegalArgumentException(
                    "the delay spread must be 0 to the prefix's %s seconds, such as 30e-9, found %s"
                            .formatted((float) (PREFIX / subcarrierSpacingHz), delaySpreadSeconds));
        }
        transmitOscillators = List.copyOf(transmitOscillators);
        receiveOscillators = List.copyOf(receiveOscillators);
    }

    /** The places of a slot that carry data, each of which is a trial. */
    public int dataPlaces() {
        return (symbols - 1)
                * (int) IntStream.range(0, subcarriers)
                        .filter(k -> !carriesPilots(k))
                        .count();
    }

    int places() {
        return symbols * subcarriers;
    }

    int referenceSymbol() {
        return Math.min(2, symbols - 1);
    }

    boolean isPilot(int place) {
        return place / subcarriers == referenceSymbol() || carriesPilots(place % subcarriers);
    }

    SlotReceiver.Builder receiver(Link link, Receiver options) {
        SlotReceiver.Builder builder = SlotReceiver.of(link, symbols, subcarriers)
                .subcarrierSpacingHz(subcarrierSpacingHz)
                .transmitOscillators(
                        transmitOscillators.stream().mapToInt(Integer::intValue).toArray())
                .receiveOscillators(
                        receiveOscillators.stream().mapToInt(Integer::intValue).toArray())
                .rounds(options.rounds)
                .precision(options.precision);
        return options.learns ? builder.learn() : builder.spectra(transmitSpectrum, receiveSpectrum);
    }

    private boolean carriesPilots(int subcarrier) {
        return subcarrier % PILOT_EVERY == Math.min(PILOT_EVERY, subcarriers) / 2;
    }
}
