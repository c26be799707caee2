package org.pnmimo.buffer;

import org.jspecify.annotations.Nullable;

/** What a batch of observations wraps. It changes in place, since a receiver may set its SNR before every batch. */
public final class InputBuffers {
    public Entries channels;
    public Entries received;
    public @Nullable Entries priors;
    public @Nullable Entries phaseCovariances;
    public @Nullable Entries noiseCovariances;
    public @Nullable Entries channelErrors;
    public boolean snrIsGiven;
    public boolean snrPerVector;

    public InputBuffers(Entries channels, Entries received) {
        this.channels = channels;
        this.received = received;
    }
}
