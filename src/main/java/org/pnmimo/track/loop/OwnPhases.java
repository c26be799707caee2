package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;

/** The likeliest phases of a vector that shares them with no other, given its symbols and the link's Q. */
public final class OwnPhases {
    private static final int ITERATIONS = 3;
    private static final double KNOWN_RAD2 = 1e-12;

    private final PhaseSpace space;
    private final Vectors vectors;
    private final Measurement measurement;
    private final Turns turns;
    private final Quadratic prior;
    private final Quadratic knowledge;
    private final Course zero;
    private final double[] phases;

    public OwnPhases(Link link) {
        space = new PhaseSpace(link, PhaseNoise.none(), 1, new int[0]);
        vectors = new Vectors(space, 1, false);
        measurement = new Measurement(space);
        turns = new Turns(space);
        prior = space.newQuadratic();
        for (int k = 0; k < space.states; k++) {
            prior.addNormal(k, 0, KNOWN_RAD2);
        }
        new Jitter(space, link).blur(prior);
        knowledge = space.newQuadratic();
        zero = new Course(space);
        phases = space.newState();
    }

    /** Writes a vector's H, turned by the phases that fit these nt points. */
    public void turnChannel(Observations observations, int index, double[] points, double[] target) {
        vectors.load(0, observations, null, null, index);
        System.arraycopy(points, 0, vectors.points, 0, points.length);
        vectors.sureness[0] = Double.POSITIVE_INFINITY;
        Arrays.fill(phases, 0);
        for (int iteration = 0; iteration < ITERATIONS && space.states > 0; iteration++) {
            knowledge.clear();
            measurement.around(phases);
            measurement.add(vectors, 0, Measurement.noise(vectors, 0, 1, 0), knowledge);
            measurement.refer(knowledge, phases, zero);
            knowledge.add(prior, 1);
            knowledge.minimise(phases);
        }
        turns.set(phases);
        turns.turnChannel(vectors, 0, target, 0);
    }
}
