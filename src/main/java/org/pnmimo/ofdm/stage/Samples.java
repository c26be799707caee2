package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.FourierKernels;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.kernel.slot.SymbolTile;

/** A tile's signals as samples, where an oscillator is a product: y without the receiver's phases, and x with the transmitters'. */
final class Samples {
    private final SymbolTile tile;
    private final SlotShape shape;
    private final Band band;
    private final FourierKernels fourier;
    /** For each stream, and then for each antenna. */
    private final Matrix[] signals;
    /** e^jθ of each transmitter. */
    private final Matrix[] turns;

    Samples(Kernels kernels, SymbolTile tile, Band band) {
        this.tile = tile;
        this.band = band;
        shape = tile.shape;
        fourier = band.fourier;
        signals = new Matrix[shape.owners.length];
        Arrays.setAll(signals, _ -> kernels.row(2 * band.mostSize));
        turns = new Matrix[shape.transmitters];
        Arrays.setAll(turns, _ -> kernels.row(2 * band.mostSize));
    }

    /** Starts with all phases at 0. */
    void start() {
        for (int r = 0; r < shape.antennas; r++) {
            band.toSamples(tile.heard, shape.antennas, r, signals[shape.streams + r]);
        }
        for (Matrix turn : turns) {
            fourier.hold(turn, 1, band.size);
        }
    }

    /** Takes in a change of one oscillator's phases, given as e^jθ. */
    void turn(int oscillator, Matrix change) {
        if (oscillator < shape.transmitters) {
            fourier.turn(turns[oscillator], change, 1, band.fft.wave, band.size);
        }
        for (int i = 0; i < signals.length; i++) {
            if (shape.owners[i] == oscillator && i < shape.streams) {
                fourier.average(turns[oscillator], band.size, tile.common, i);
            } else if (shape.owners[i] == oscillator) {
                fourier.turn(signals[i], change, -1, band.fft.wave, band.size);
                band.toGrid(band.fft.wave, tile.heard, shape.antennas, i - shape.streams);
            }
        }
    }

    /** Turns the means by the transmitters' phases, which gives what was sent. */
    void send() {
        for (int t = 0; t < shape.streams; t++) {
            band.toSamples(tile.means, shape.streams, t, signals[t]);
            fourier.turn(signals[t], turns[shape.owners[t]], 1, band.fft.wave, band.size);
            band.toGrid(band.fft.wave, tile.sent, shape.streams, t);
        }
    }

    /** Writes what small angles of an oscillator add to its streams or its antennas. */
    void perturb(int oscillator, Matrix angles, Matrix atStreams, Matrix atAntennas) {
        for (int i = 0; i < signals.length; i++) {
            if (shape.owners[i] == oscillator) {
                fourier.perturb(signals[i], angles, band.fft.wave, band.size);
                if (i < shape.streams) {
                    band.toGrid(band.fft.wave, atStreams, shape.streams, i);
                } else {
                    band.toGrid(band.fft.wave, atAntennas, shape.antennas, i - shape.streams);
                }
            }
        }
    }

    /** The transpose: writes how pulls on the streams and the antennas pull on each of an oscillator's angles. */
    void correlate(int oscillator, Matrix atStreams, Matrix atAntennas, Matrix angles) {
        fourier.hold(angles, 0, band.size);
        for (int i = 0; i < signals.length; i++) {
            if (shape.owners[i] == oscillator) {
                if (i < shape.streams) {
                    band.toSamples(atStreams, shape.streams, i, band.fft.wave);
                } else {
                    band.toSamples(atAntennas, shape.antennas, i - shape.streams, band.fft.wave);
                }
                fourier.correlate(signals[i], band.fft.wave, angles, band.size);
            }
        }
    }
}
