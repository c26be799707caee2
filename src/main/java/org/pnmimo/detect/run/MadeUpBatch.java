package org.pnmimo.detect.run;

import java.util.SplittableRandom;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.InputBuffers;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** Rayleigh-faded vectors for a warm-up. The kinds differ in SNR, type and layout, so that the JIT sees the usual paths. */
final class MadeUpBatch {
    static final int KINDS = 4;

    private final Observations observations;
    private final Decisions decisions;
    private final boolean soft;

    MadeUpBatch(DetectorSpec spec, int kind) {
        Link link = spec.link();
        int nt = link.streams();
        int nr = link.receiveAntennas();
        // More than a slab, and a last tile that is not full.
        int count = nt * nr <= 64 ? 67 : 19;
        soft = spec.soft();
        observations = kind < 2
                ? Observations.of(link, new double[2 * count * nr * nt], new double[2 * count * nr])
                : Observations.of(link, new float[2 * count * nr * nt], new float[2 * count * nr]);
        decisions = kind == 0 ? Decisions.allocate(link, count) : Decisions.into(link, count);
        int bits = count * nt * link.constellation().bitsPerSymbol();
        if (kind == 1) {
            decisions.bits(new byte[bits]).symbols(new int[count * nt]);
        } else if (soft && kind == 2) {
            decisions.llrs(new float[bits]);
        } else if (soft && kind == 3) {
            decisions.llrs(new byte[bits], 1);
        }
        if (kind % 2 == 1) {
            observations.planar();
            decisions.planar();
        }
        // From an SNR at which many searches are hard, to one at which none is.
        double snrDb = 10 * Math.log10((double) link.constellation().size() / Math.max(nr - nt + 1, 1)) + 8 + 5 * kind;
        fill(link, snrDb, new SplittableRandom(kind));
    }

    void detectWith(Crew crew) {
        decisions.begin(observations.count(), soft);
        crew.detect(observations, BufferAccess.outputsOf(decisions));
    }

    private void fill(Link link, double snrDb, SplittableRandom random) {
        InputBuffers buffers = BufferAccess.inputsOf(observations.snrDb(snrDb));
        Constellation points = link.constellation();
        double noise = Math.sqrt(0.5 * Math.pow(10, -snrDb / 10));
        for (int vector = 0; vector < observations.count(); vector++) {
            int[] x = random.ints(link.streams(), 0, points.size()).toArray();
            for (int i = 0; i < link.receiveAntennas(); i++) {
                double yRe = noise * random.nextGaussian();
                double yIm = noise * random.nextGaussian();
                for (int k = 0; k < x.length; k++) {
                    double hRe = Math.sqrt(0.5) * random.nextGaussian();
                    double hIm = Math.sqrt(0.5) * random.nextGaussian();
                    buffers.channels.set(vector, 2 * (i * x.length + k), hRe);
                    buffers.channels.set(vector, 2 * (i * x.length + k) + 1, hIm);
                    yRe += hRe * points.real(x[k]) - hIm * points.imaginary(x[k]);
                    yIm += hRe * points.imaginary(x[k]) + hIm * points.real(x[k]);
                }
                buffers.received.set(vector, 2 * i, yRe);
                buffers.received.set(vector, 2 * i + 1, yIm);
            }
        }
    }
}
