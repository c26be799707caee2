package org.pnmimo.detect;

import java.time.Duration;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Observations;

final class BatchDetector implements Detector {
    BatchDetector(Settings settings, Backend backend) {}

    @Override
    public void detect(Observations observations, Decisions decisions) {
        throw new UnsupportedOperationException("not implemented yet");
    }

    @Override
    public Duration warmUp() {
        throw new UnsupportedOperationException("not implemented yet");
    }

    @Override
    public Backend backend() {
        throw new UnsupportedOperationException("not implemented yet");
    }
}
