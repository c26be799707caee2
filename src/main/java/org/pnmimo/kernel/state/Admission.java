package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Matrix;

/** What decides whether a lane is live, and what becomes of it. Each is one number. */
public record Admission(
        Matrix goodChannel,
        Matrix channelEnergy,
        Matrix receivedEnergy,
        Matrix givenNoise,
        Matrix live,
        Matrix cutShort) {}
