package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Matrix;

/**
 * What decides whether a lane is live, and what becomes of it. Each is one number.
 *
 * @param amplification about how much whitening the noise can magnify an energy, and so a rounding error
 */
public record Admission(
        Matrix goodChannel,
        Matrix channelEnergy,
        Matrix receivedEnergy,
        Matrix givenNoise,
        Matrix live,
        Matrix cutShort,
        Matrix amplification) {}
