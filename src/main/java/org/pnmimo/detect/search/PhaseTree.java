package org.pnmimo.detect.search;

import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.TreeState.Phases;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.PhaseLayout;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/** The tree whose leaves cost −2f̂, up to a constant: the receive blocks are whitened, and all other phases filtered. */
public final class PhaseTree implements CostTree {
    private final Kernels kernels;
    private final Interference interference;
    private final Matrix noise;
    private final Phases phases;
    private final Matrix root;
    private final Matrix rootTransposed;
    private final Matrix prior;
    private final Lattice lattice;
    private final Matrix originCost;
    private final Matrix likelyCost;
    private final TreeSearch tree;
    private final double likelyMisfit;

    /** The interference must have been prepared for this noise. */
    public PhaseTree(
            DetectorSpec spec, Tile tile, Interference interference, Matrix noise, TreeSearch.Pruning pruning) {
        this.interference = interference;
        this.noise = noise;
        TileShape shape = tile.shape();
        PhaseLayout layout = shape.phases();
        kernels = tile.kernels();
        phases = layout.rank() == 0 ? Phases.NONE : layout.isIndependent() ? Phases.INDEPENDENT : Phases.CORRELATED;
        int levels = shape.allStreams();
        root = tile.phaseRoot();
        rootTransposed = kernels.matrix(levels, layout.rank());
        prior = phases == Phases.CORRELATED ? kernels.matrix(levels, levels) : root;
        lattice = new Lattice(kernels.triangle(2 * levels, 0), kernels.row(2 * levels), shape.newExtendedSymbols());
        originCost = shape.newNumber();
        likelyCost = shape.newNumber();
        tree = new TreeSearch(spec, tile, levels, phases, prior, pruning);
        int observed = Math.min(levels, shape.antennas());
        likelyMisfit = 2 * observed * SphereSearch.startFactor(observed);
    }

    @Override
    public TreeSearch tree() {
        return tree;
    }

    @Override
    public void search(Matrix origin, Leaves leaves) {
        if (phases == Phases.CORRELATED) {
            kernels.dense().transpose(root, rootTransposed);
            kernels.dense().multiply(rootTransposed, root, prior, 0);
        }
        interference.whitenReceiveBlocks(origin, lattice, originCost);
        kernels.dense().scale(-2, originCost, originCost);
        kernels.tree().addMisfit(interference.logDeterminant(), likelyMisfit, likelyCost);
        tree.search(lattice, noise, originCost, likelyCost, leaves);
    }
}
