package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.template.DemapKernels;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * LLRs for the linear detectors, stream by stream. The unbiased estimate is the symbol plus Gaussian error. The receive
 * phases add to that error like noise, and the stream's own phase stretches it along the tangent.
 */
final class StreamDemapper implements Demapper {
    private final Tile tile;
    private final DemapKernels demap;
    private final Linear linear;
    private final Alphabet alphabet;
    private final CodeBook book;
    private final int antennas;
    private final Matrix noise;
    private final Matrix parabolas;
    private final Matrix levelPriors;
    private final Matrix levelCosts;
    private final Matrix scratch;
    private final Matrix noPriors;
    private final Matrix unused;

    StreamDemapper(Tile tile, Linear linear) {
        this.tile = tile;
        this.linear = linear;
        TileShape shape = tile.shape();
        Kernels kernels = tile.kernels();
        demap = kernels.demap();
        alphabet = shape.alphabet();
        book = alphabet.codeBook();
        antennas = shape.antennas();
        noise = shape.newNumber();
        parabolas = kernels.row(2 * shape.streams() * DemapKernels.TERMS);
        levelPriors = shape.newLevels();
        levelCosts = shape.newLevels();
        scratch = kernels.row(Math.max(alphabet.side(), 2 * alphabet.bits()));
        noPriors = kernels.row(0);
        unused = shape.newSymbols();
    }

    @Override
    public double reach() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void demap(Matrix decision, double reach, @Nullable Matrix priors, Matrix gaps) {
        double edge = alphabet.isGrid() ? alphabet.edge() : 0;
        demap.noiseWithPhases(tile.noise(), tile.receivedEnergy(), tile.phaseVariances(), antennas, noise);
        demap.parabolas(
                linear.unbiased(), linear.diagonal(), linear.boosts(), noise, tile.phaseVariances(), edge, parabolas);
        if (!alphabet.isGrid()) {
            demap.gapsOfPoints(
                    parabolas,
                    book,
                    priors == null ? noPriors : priors,
                    scratch,
                    gaps,
                    priors == null ? unused : decision);
        } else if (priors == null) {
            demap.gapsOnGrid(parabolas, book, scratch, gaps);
        } else {
            demap.levelPriors(priors, book, 1, levelPriors);
            demap.levelCosts(parabolas, levelPriors, edge, levelCosts, decision);
            demap.gapsOfLevels(levelCosts, book, 1, scratch, gaps);
        }
    }
}
