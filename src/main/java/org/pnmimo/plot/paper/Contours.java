package org.pnmimo.plot.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** Level sets in y of the likelihood of x, for one antenna with h = 1. It bisects along rays from x. */
final class Contours {
    static final int RAYS = 72;

    private static final int BISECTIONS = 24;
    private static final double FARTHEST = 0.7;

    private final double[] sent = new double[2 * RAYS];
    private final double[] received = new double[2 * RAYS];
    private final Scores scores = Scores.allocate(RAYS);
    private final Observations observations;
    private final Likelihood likelihood;

    Contours(Link link, double snrDb, Method method, Backend backend) {
        observations = Observations.of(link, new double[] {1, 0}, received).snrDb(snrDb);
        likelihood = Likelihood.of(method, link).backend(backend).build();
    }

    static double directionRad(int ray) {
        return 2 * Math.PI * ray / RAYS;
    }

    /** The likelihood at y = x. */
    double peak(Point x) {
        score(x, new double[RAYS]);
        return scores.score(0);
    }

    /** Empty if the level is above the peak. */
    List<Point> around(Point x, double level) {
        if (peak(x) <= level) {
            return List.of();
        }
        double[] distances = new double[RAYS];
        Arrays.fill(distances, FARTHEST / 2);
        for (int bisection = 0; bisection < BISECTIONS; bisection++) {
            score(x, distances);
            double step = Math.scalb(FARTHEST / 4, -bisection);
            Arrays.setAll(distances, ray -> distances[ray] + (scores.score(ray) > level ? step : -step));
        }
        return IntStream.range(0, RAYS)
                .mapToObj(ray -> x.stepped(distances[ray], directionRad(ray)))
                .toList();
    }

    private void score(Point x, double[] distances) {
        for (int ray = 0; ray < RAYS; ray++) {
            Point y = x.stepped(distances[ray], directionRad(ray));
            sent[2 * ray] = x.re();
            sent[2 * ray + 1] = x.im();
            received[2 * ray] = y.re();
            received[2 * ray + 1] = y.im();
        }
        likelihood.score(observations, sent, scores);
    }
}
