package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * W with the second-order terms that f̂ drops counted as noise: 1/γ′ = 1/γ + 1.5·‖H‖²·(σt⁴/min(nt, nr) + σr⁴/nr). Above
 * about 40 dB they are larger than 1/γ itself. The transmit terms all fall within the span of H, hence the minimum.
 */
public final class InflatedInterference {
    private final Tile tile;
    private final Interference interference;
    private final Matrix noise;

    public InflatedInterference(Tile tile) {
        this.tile = tile;
        TileShape shape = tile.shape();
        interference = new Interference(shape, tile);
        noise = shape.newNumber();
    }

    /** Call this when the tile has advanced. */
    public void prepare() {
        tile.kernels().dense().combine(1, tile.noise(), tile.droppedPerEnergy(), tile.channelEnergy(), noise);
        interference.prepare(noise);
    }

    public Interference interference() {
        return interference;
    }

    /** Writes a number from {@code least} to {@code widest}, by the root of the dropped terms' share of 1/γ′. */
    void growWithDroppedShare(double least, double widest, Matrix out) {
        tile.kernels().leaves().widenMargin(tile.noise(), noise, least, widest, out);
    }

    /** 1/γ′. */
    public Matrix noise() {
        return noise;
    }
}
