package org.pnmimo.likelihood;

import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

final class BatchLikelihood implements Likelihood {
    BatchLikelihood(Method method, Link link, Backend backend, int draws, long seed) {}

    @Override
    public void score(Observations observations, double[] sent, long firstVector, Scores scores) {
        throw new UnsupportedOperationException("not implemented yet");
    }
}
