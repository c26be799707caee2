package org.pnmimo.detect.run;

import java.util.EnumMap;
import java.util.Map;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.tile.Varying;

/** A back end's pipelines. The one for batches with covariances of their own is built when the first arrives. */
public final class Pipelines {
    /** Up to this many entries of H, a linear detector's kernels take little longer than their calls. */
    private static final int SMALL_CHANNEL = 32;

    private final DetectorSpec spec;
    private final Kernels kernels;
    private final Map<Varying, Pipeline> pipelines = new EnumMap<>(Varying.class);

    public Pipelines(DetectorSpec spec, Kernels kernels) {
        this.spec = spec;
        Link link = spec.link();
        boolean brief = spec.algorithm().isLinear() && link.streams() * link.receiveAntennas() <= SMALL_CHANNEL;
        this.kernels = brief ? kernels.widened() : kernels;
        pipelines.put(Varying.NOTHING, new Pipeline(spec, this.kernels, Varying.NOTHING));
    }

    public void detect(Observations observations, int from, int to, OutputBuffers out) {
        Varying varying = Varying.in(observations, spec.link());
        Pipeline pipeline = pipelines.get(varying);
        if (pipeline == null) {
            // The rank of a Q shows only in more digits than floats have.
            pipeline = new Pipeline(
                    spec, kernels.isSingle() && varying.phases() ? Kernels.of(kernels.backend()) : kernels, varying);
            pipelines.put(varying, pipeline);
        }
        pipeline.detect(observations, from, to, out);
    }
}
