package org.pnmimo.track.learn;

import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.track.Quantity;

/**
 * What is known before learning.
 *
 * @param variances those that are not learnt. That of the noise is 1 where the vectors have their own
 * @param oscillators null if their sharing is to be learnt
 */
public record Given(
        Link link,
        Map<Quantity, Double> variances,
        @Nullable Oscillators oscillators,
        boolean tracks,
        boolean hasChannel,
        double maxOffsetRad,
        Function<Link, Detector.Builder> detector) {}
