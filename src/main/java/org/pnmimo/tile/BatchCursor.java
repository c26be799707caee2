package org.pnmimo.tile;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.InputBuffers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.move.Staging;
import org.pnmimo.kernel.state.Admission;
import org.pnmimo.kernel.template.AdmissionKernels;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** A cursor over a batch. At each step it has a vector in each lane, checked, scaled and with its streams in order. */
public final class BatchCursor {
    /** What will be done with the tiles. */
    public enum Work {
        /** The same for all vectors. */
        FIXED,
        /** Streams are decided one after another, so they are put in the order that is best in each lane's noise. */
        CANCELLATION,
        /** They are put in the order that keeps a search short. */
        SEARCH
    }

    private final TileShape shape;
    private final Work work;
    private final AdmissionKernels admission;
    private final Tile tile;
    private final StreamOrder order;
    private final VectorStatistics statistics;
    private final NoiseLevels levels;
    private final Dealer dealer;
    private final Places channels;
    private final Staging stagedChannels;
    private final Staging stagedReceived;
    private final Priors priors;
    private final Admission lanes;
    private final Matrix present;

    private @Nullable Observations observations;
    private int presentLanes;
    private boolean noiseVaries;
    /** Whether what is computed for a channel depends on a noise that varies. */
    private boolean channelFollowsNoise;

    private boolean newChannel;
    private boolean newNoise;
    private boolean anyRefused;

    public BatchCursor(TileShape shape, Work work, double snrCeiling) {
        this.shape = shape;
        this.work = work;
        admission = shape.kernels().admission();
        tile = new Tile(shape);
        levels = new NoiseLevels(shape, snrCeiling);
        order = new StreamOrder(shape, tile, work != Work.FIXED, work == Work.CANCELLATION ? levels.noise : null);
        statistics = new VectorStatistics(shape, tile);
        dealer = new Dealer(shape);
        channels = new Places(shape.lanes());
        stagedChannels = new Staging(shape.kernels(), 2 * shape.antennas() * shape.streams(), dealer.mostChannels());
        stagedReceived = new Staging(shape.kernels(), 2 * shape.antennas(), dealer.mostVectors());
        priors = new Priors(shape, dealer, order);
        lanes = new Admission(
                shape.newNumber(),
                shape.newNumber(),
                shape.newNumber(),
                levels.noise,
                shape.newNumber(),
                shape.newNumber());
        present = shape.newNumber();
    }

    /** Refuses a batch that cannot be read as one of the link's. */
    public static void check(Link link, Observations observations) {
        TileShape.requireShape(link, "observations", observations.link());
        if (!observations.hasSnr()) {
            throw new IllegalStateException("the observations have no SNR: set one with snrDb");
        }
    }

    /** Stands before the first step of a batch. */
    public void start(Observations observations) {
        check(shape.link(), observations);
        start(observations, 0, observations.count());
    }

    /** The same for some vectors of a batch that has been checked. */
    public void start(Observations observations, int from, int to) {
        this.observations = observations;
        boolean snrPerVector = BufferAccess.inputsOf(observations).snrPerVector;
        noiseVaries = snrPerVector || shape.varying.noise();
        channelFollowsNoise = snrPerVector && (shape.kernels().isSingle() || work == Work.CANCELLATION);
        if (!noiseVaries && from < to) {
            levels.setAll(statistics.snr(observations, from, 0), shape.lanes());
        }
        channels.forget();
        int run = statistics.start(observations, snrPerVector);
        dealer.start(from, to, channelFollowsNoise ? 1 : run);
    }

    /** Loads the next vector of each lane, and tells whether there was any. */
    public boolean advance() {
        Observations batch = batch();
        if (!dealer.next()) {
            observations = null;
            return false;
        }
        int run = batch.vectorsPerChannel();
        if (dealer.opensSlab()) {
            stage(BufferAccess.inputsOf(batch), run);
        }
        newChannel = statistics.load(batch, dealer.vectors());
        newChannel |= channels.follow(dealer.vectors(), run) || channelFollowsNoise;
        if (noiseVaries) {
            levels.setEach(batch, dealer.vectors(), statistics);
        }
        if (newChannel) {
            loadChannels();
        }
        loadReceived();
        priors.forget();
        return true;
    }

    public Observations batch() {
        if (observations == null) {
            throw new IllegalStateException("no batch is being read");
        }
        return observations;
    }

    public TileShape shape() {
        return shape;
    }

    public Kernels kernels() {
        return shape.kernels();
    }

    public Tile tile() {
        return tile;
    }

    public StreamOrder order() {
        return order;
    }

    /** The lane's place in the batch, or −1 if it is idle. */
    public int vector(int lane) {
        return dealer.vectors().entry(lane);
    }

    public Admission admission() {
        return lanes;
    }

    /** 1 in the lanes that hold a valid vector, and 0 in the others, which hold finite numbers of no meaning. */
    public Matrix live() {
        return lanes.live();
    }

    public boolean isLive(int lane) {
        return lanes.live().at(lane, 0) > 0;
    }

    public void invalidate(int lane) {
        lanes.live().put(lane, 0, 0);
    }

    /** 1 in the lanes where a search has met its budget. */
    public Matrix cutShort() {
        return lanes.cutShort();
    }

    /** ‖H‖² of the physical channel. */
    public Matrix channelEnergy() {
        return lanes.channelEnergy();
    }

    /** ‖y‖² of the physical samples. */
    public Matrix receivedEnergy() {
        return lanes.receivedEnergy();
    }

    /** Whether H or γ may differ from the last step's in any lane. */
    public boolean hasNewChannelOrNoise() {
        return newChannel || newNoise;
    }

    /** The batch's priors times a sign, with a row for each position. A vector with a NaN among them is invalid. */
    public Matrix priors(double sign) {
        return priors.load(sign, lanes.live());
    }

    Dealer dealer() {
        return dealer;
    }

    private void stage(InputBuffers buffers, int run) {
        int from = dealer.slabStart();
        int to = dealer.slabEnd();
        stagedChannels.read(buffers.channels, from / run, (to - 1) / run + 1);
        stagedReceived.read(buffers.received, from, to);
        Entries given = buffers.priors;
        if (given != null) {
            priors.stage(given);
        }
    }

    private void loadChannels() {
        stagedChannels.toLanes(channels, tile.physicalChannel);
        if (levels.scales()) {
            admission.scale(levels.channelScale, tile.physicalChannel);
        }
        tile.channelChanged();
        tile.channelEnergy(lanes.channelEnergy());
        if (presentLanes != channels.used()) {
            presentLanes = channels.used();
            present.markFirstLanes(presentLanes);
        }
        if (admission.admitChannel(present, statistics.valid(), lanes.channelEnergy(), lanes.goodChannel())) {
            admission.blank(lanes.goodChannel(), 0, tile.physicalChannel);
            tile.channelChanged();
        }
        order.choose(lanes.channelEnergy(), lanes.goodChannel());
    }

    private void loadReceived() {
        stagedReceived.toLanes(dealer.vectors(), tile.physicalReceived);
        admission.scaleReceived(levels.receivedScale, tile.physicalReceived, lanes.receivedEnergy());
        // A refused lane's noise is made up.
        newNoise = noiseVaries || anyRefused;
        anyRefused = admission.admit(lanes, shape.alphabet().meanEnergy(), tile.noise);
        if (anyRefused) {
            newNoise = true;
            admission.blank(lanes.live(), 0, tile.physicalReceived);
        }
        tile.receivedChanged();
    }
}
