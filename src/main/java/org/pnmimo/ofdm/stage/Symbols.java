package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Strips;
import org.pnmimo.kernel.slot.PilotKernels;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.kernel.slot.SymbolTile;

/** The OFDM symbols of the slot at hand, one in each lane of some tiles, scaled to about unit power at an antenna. */
public final class Symbols {
    /** A place that is this far above the others is out of range. */
    private static final double LARGEST_SCALED = 1e5;

    final SlotShape shape;
    final Band band;
    final PilotKernels pilots;
    final SymbolTile[] tiles;
    final int lanes;
    final int mostSymbols;
    int count;
    /** What y was multiplied by: a power of two. */
    double scale;
    /** The median over the symbols of the power at an antenna. */
    double power;

    private final Strips strips;
    private final Matrix mask;
    private final Matrix[] surveys;
    private final double[] sorted;
    private final double largest;

    public Symbols(Kernels kernels, SlotShape shape, Band band, int mostSymbols) {
        this.shape = shape;
        this.band = band;
        this.mostSymbols = mostSymbols;
        pilots = kernels.twin(PilotKernels.class);
        lanes = kernels.lanes();
        largest = kernels.isSingle() ? 1e15 : 1e140;
        strips = new Strips(kernels);
        mask = kernels.row(shape.streams * band.bins.length);
        tiles = new SymbolTile[Math.ceilDiv(mostSymbols, lanes)];
        Arrays.setAll(tiles, _ -> new SymbolTile(kernels, shape, band.bins.length));
        surveys = new Matrix[tiles.length];
        Arrays.setAll(surveys, _ -> kernels.row(PilotKernels.GRAM + shape.streams * shape.streams));
        sorted = new double[mostSymbols];
    }

    public void load(SlotBuffers slot) {
        count = slot.symbols;
        int subcarriers = slot.subcarriers;
        Numbers marked = slot.mask;
        int marks = marked == null ? 0 : (int) (marked.length() / count / subcarriers);
        for (int i = 0; i < tilesInUse(); i++) {
            SymbolTile tile = tiles[i];
            load(slot.received, 2 * shape.antennas * subcarriers, i, tile.heard);
            load(slot.pilots, 2 * shape.streams * subcarriers, i, tile.beliefs);
            if (marked != null) {
                load(marked, marks * subcarriers, i, mask);
            }
            tile.live.markFirstLanes(lanesInUse(i));
            pilots.admit(tile, mask, marks, subcarriers);
        }
        screen(1, largest);
        scale = power > 0 ? Math.scalb(1.0, -(Math.getExponent(power) >> 1)) : 1;
        screen(scale, LARGEST_SCALED);
    }

    int tilesInUse() {
        return Math.ceilDiv(count, lanes);
    }

    int lanesInUse(int tile) {
        return Math.min(lanes, count - tile * lanes);
    }

    SymbolTile tileOf(int symbol) {
        return tiles[symbol / lanes];
    }

    int laneOf(int symbol) {
        return symbol % lanes;
    }

    /** An entry of a symbol's survey, as {@link PilotKernels} numbers them. */
    double surveyed(int symbol, int entry) {
        return surveys[symbol / lanes].at(symbol % lanes, entry);
    }

    /** The median of the first values, which it sorts; 0 if there are none. Arrays.sort may allocate. */
    static double median(double[] values, int count) {
        for (int i = 1; i < count; i++) {
            double value = values[i];
            int at = i;
            for (; at > 0 && values[at - 1] > value; at--) {
                values[at] = values[at - 1];
            }
            values[at] = value;
        }
        return count == 0 ? 0 : values[(count - 1) / 2];
    }

    private void load(Numbers source, int length, int tile, Matrix target) {
        strips.toLanes(source, (long) tile * lanes * length, length, lanesInUse(tile), target, 0, length);
    }

    private void screen(double factor, double limit) {
        for (int i = 0; i < tilesInUse(); i++) {
            pilots.screen(tiles[i], factor, limit, band.subcarriers);
            pilots.survey(tiles[i], band.subcarriers, surveys[i]);
        }
        int heard = 0;
        for (int s = 0; s < count; s++) {
            double energy = surveyed(s, PilotKernels.ENERGY);
            if (energy > 0) {
                sorted[heard++] = energy / (surveyed(s, PilotKernels.LIVE) * shape.antennas);
            }
        }
        power = median(sorted, heard);
    }
}
