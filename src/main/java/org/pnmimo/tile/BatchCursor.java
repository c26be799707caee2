package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.move.Slabs;
import org.pnmimo.kernel.state.Admission;
import org.pnmimo.kernel.template.AdmissionKernels;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/**
 * Takes a batch through a {@link Tile}. At each step that has a vector in each lane, checked, scaled and with its streams in
 * order. The caller opens each slab; the steps through it are part of the slab's work.
 */
public final class BatchCursor {
    private final TileShape shape;
    private final AdmissionKernels admission;
    private final Tile tile;
    private final StreamOrder order;
    private final Dealer dealer;
    private final Inlets inlets;
    private final VectorStatistics statistics;
    private final NoiseLevels levels;
    private final Places channels;
    private final Admission lanes;
    private final Matrix present;
    private final Matrix naturalPriors;
    private final Matrix sortedPriors;

    private int presentLanes;
    private boolean noiseVaries;
    private boolean anyRefused;

    /** If it {@code sorts}, the streams are put in the order that keeps a search short. */
    public BatchCursor(TileShape shape, Slabs slabs, boolean sorts, double snrCeiling) {
        this.shape = shape;
        admission = shape.kernels().admission();
        tile = new Tile(shape);
        lanes = tile.admission();
        levels = new NoiseLevels(shape, lanes.givenNoise(), snrCeiling);
        order = new StreamOrder(tile, sorts);
        dealer = new Dealer(shape, slabs);
        inlets = new Inlets(shape, slabs, dealer, shape.kernels().isSingle());
        statistics = new VectorStatistics(tile, inlets);
        channels = new Places(shape.lanes());
        present = shape.newNumber();
        naturalPriors = shape.newBits();
        sortedPriors = shape.newBits();
    }

    /** Refuses a batch that cannot be read as one of the link's. */
    public static void check(Link link, Observations observations) {
        TileShape.requireShape(link, "observations", observations.link());
        if (!observations.hasSnr()) {
            throw new IllegalStateException("the observations have no SNR: set one with snrDb");
        }
    }

    /** Takes up a batch that has been checked, and returns the length of its slabs. */
    public int describe(Observations batch) {
        return inlets.describe(batch);
    }

    /** Makes a slab's numbers readable. */
    public void open(Observations batch, int from, int to) {
        inlets.open(batch, from, to);
    }

    /** Stands before the first step of the open slab. */
    public void start(int from, int to, boolean firstOfBatch) {
        dealer.start(from, to, inlets.dealtRun());
        if (firstOfBatch) {
            noiseVaries = statistics.snrVaries();
            if (!noiseVaries) {
                levels.setAll(statistics.snr(from, 0));
            }
            channels.forget();
            statistics.forget();
        }
    }

    /** Loads the next vector of each lane, and tells whether the slab had any. */
    public boolean advance() {
        if (!dealer.next()) {
            return false;
        }
        Places vectors = dealer.vectors();
        boolean newChannel = shape.varying != Varying.NOTHING && statistics.load(vectors);
        newChannel |= channels.follow(vectors, inlets.channelRun()) || inlets.channelFollowsNoise();
        if (noiseVaries) {
            levels.setEach(vectors, statistics);
        }
        if (newChannel) {
            loadChannels();
        }
        // A refused lane's noise is made up.
        boolean wasRefused = anyRefused;
        loadReceived();
        tile.renewed = newChannel || noiseVaries || wasRefused || anyRefused;
        return true;
    }

    public Tile tile() {
        return tile;
    }

    /** The lane's place in the batch, or −1 if it is idle. */
    public int vector(int lane) {
        return dealer.vectors().entry(lane);
    }

    /** The tile's priors times a sign, with a row for each position, if it has any. A NaN among them makes a vector invalid. */
    public @Nullable Matrix loadPriors(double sign) {
        if (!inlets.priors.isOpen()) {
            return null;
        }
        inlets.priors.toLanes(dealer.vectors(), naturalPriors);
        admission.admitPriors(sign, naturalPriors, lanes.live());
        return order.sort(naturalPriors, sortedPriors);
    }

    StreamOrder order() {
        return order;
    }

    Dealer dealer() {
        return dealer;
    }

    private void loadChannels() {
        inlets.channels.toLanes(channels, tile.physicalChannel);
        if (levels.scales()) {
            admission.scale(levels.channelScale, tile.physicalChannel);
        }
        tile.channelChanged();
        tile.measureChannel();
        if (presentLanes != channels.used()) {
            presentLanes = channels.used();
            present.markFirstLanes(presentLanes);
        }
        if (admission.admitChannel(present, statistics.valid(), lanes.channelEnergy(), lanes.goodChannel())) {
            admission.blank(lanes.goodChannel(), 0, tile.physicalChannel);
            tile.channelChanged();
        }
        order.choose();
    }

    private void loadReceived() {
        inlets.received.toLanes(dealer.vectors(), tile.physicalReceived);
        anyRefused = admission.admit(
                levels.receivedScale,
                tile.physicalReceived,
                lanes,
                shape.alphabet().meanEnergy(),
                tile.noise);
        if (anyRefused) {
            admission.blank(lanes.live(), 0, tile.physicalReceived);
        }
        tile.receivedChanged();
    }
}
