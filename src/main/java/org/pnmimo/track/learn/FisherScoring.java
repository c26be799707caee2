package org.pnmimo.track.learn;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pnmimo.track.learn.VarianceLikelihood.Cost;
import org.pnmimo.track.loop.Quadratic;

/**
 * Climbs a likelihood of variances. The data's covariance Σ is linear in them, so the expected curvature of −2 ln p,
 * tr(Σ⁻¹ΣᵢΣ⁻¹Σⱼ), is minus that of ln det Σ alone. It also gives the standard errors.
 */
final class FisherScoring {
    private static final double RIDGE = 1e-4;
    /** Smaller differences drown in the rounding of a long filter at a high SNR. */
    private static final double PROBE = 0.02;

    private static final double ALIKE = 0.995;
    private static final int SWEEPS = 5000;

    private final int[] free;
    /** The standard error of each free variance, if the others were known. */
    private final double[] units;
    /** The curvature in those units, which has 2 on its diagonal. */
    private final double[][] curvature;

    FisherScoring(int[] free, double[] variances) {
        this.free = free;
        units = Arrays.stream(free).mapToDouble(index -> variances[index]).toArray();
        curvature = new double[free.length][free.length];
    }

    /** Another that climbs from where this one stands. */
    FisherScoring fork(double[] variances) {
        FisherScoring fork = new FisherScoring(free, variances);
        System.arraycopy(units, 0, fork.units, 0, units.length);
        return fork;
    }

    /** Moves the free variances, within their bounds, and returns the longest move in standard errors. */
    double step(Function<double[], Cost> likelihood, double[] variances, double[] floors, double[] ceilings) {
        double[] slope = differentiate(likelihood, variances);
        double[] move = new double[free.length];
        // Damped Jacobi keeps to the floors, and treats variances that cannot be told apart alike.
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            double[] last = move.clone();
            for (int i = 0; i < free.length; i++) {
                double pull = slope[i];
                for (int j = 0; j < free.length; j++) {
                    pull += curvature[i][j] * last[j];
                }
                double lowest = (floors[free[i]] - variances[free[i]]) / units[i];
                double highest = (ceilings[free[i]] - variances[free[i]]) / units[i];
                move[i] = Math.max(Math.min(last[i] - pull / (2 * free.length), highest), lowest);
            }
        }
        double longest = 0;
        for (int i = 0; i < free.length; i++) {
            variances[free[i]] = Math.max(variances[free[i]] + move[i] * units[i], floors[free[i]]);
            longest = Math.max(longest, Math.abs(move[i]) * units[i] / standardError(i));
        }
        return longest;
    }

    /** That of the i-th free variance. For one that has a twin, it is that of their sum. */
    double standardError(int i) {
        int[] kept = IntStream.range(0, free.length)
                .filter(j -> j == i || (!areAlike(i, j) && IntStream.range(0, j).noneMatch(k -> areAlike(j, k))))
                .toArray();
        Quadratic cost = new Quadratic(new Quadratic.Workspace(kept.length));
        for (int a = 0; a < kept.length; a++) {
            for (int b = 0; b <= a; b++) {
                cost.setCurvature(a, b, curvature[kept[a]][kept[b]] / 2);
            }
        }
        cost.invert(new double[kept.length]);
        int place = Arrays.binarySearch(kept, i);
        return units[i] * Math.sqrt(Math.max(cost.covariance(place, place), 1));
    }

    /** Whether two free variances have all but the same effect. */
    boolean areAlike(int i, int j) {
        return i != j && curvature[i][j] > 2 * ALIKE;
    }

    /** How much of one variance has the effect of a unit of its twin. */
    double exchangeRate(int twin, int i) {
        return units[i] / units[twin];
    }

    /** Sets the units and the curvature, and returns the slope in those units. */
    private double[] differentiate(Function<double[], Cost> likelihood, double[] variances) {
        int count = free.length;
        double[] probes = new double[count];
        Arrays.setAll(probes, i -> PROBE * (variances[free[i]] + 10 * units[i]));
        Cost here = likelihood.apply(variances);
        Cost[] beside = new Cost[count];
        Arrays.setAll(beside, i -> likelihood.apply(shifted(variances, i, probes)));
        double[] scales = new double[count];
        double[] slope = new double[count];
        for (int i = 0; i < count; i++) {
            for (int j = i; j >= 0; j--) {
                Cost both = likelihood.apply(shifted(shifted(variances, i, probes), j, probes));
                double bend = (beside[i].logDeterminant() - both.logDeterminant())
                        + (beside[j].logDeterminant() - here.logDeterminant());
                if (j == i) {
                    // A variance without any effect keeps a bounded unit.
                    scales[i] = Math.sqrt(2 / Math.max(bend, 1e-10));
                    slope[i] = scales[i] * (4 * (beside[i].total() - here.total()) - (both.total() - here.total())) / 2;
                }
                curvature[i][j] = i == j ? 2 + RIDGE : Math.clamp(bend * scales[i] * scales[j], 0, 2);
                curvature[j][i] = curvature[i][j];
            }
            units[i] = Math.min(scales[i] * probes[i], Math.max(1, variances[free[i]]));
        }
        return slope;
    }

    private double[] shifted(double[] variances, int i, double[] probes) {
        double[] copy = variances.clone();
        copy[free[i]] += probes[i];
        return copy;
    }
}
