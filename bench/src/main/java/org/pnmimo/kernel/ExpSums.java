package org.pnmimo.kernel;

import org.pnmimo.kernel.KernelJobs.Job;
import org.pnmimo.tile.ExponentialSum;
import org.pnmimo.tile.Laplace;
import org.pnmimo.tile.Problem;
import org.pnmimo.tile.Setup;

/** ln Σ exp(−γ‖y − H<sub>θ</sub>x‖²) over the same given draws: as Monte Carlo runs it, and as a plain loop. */
final class ExpSums {
    private static final int DRAWS = 64;

    private ExpSums() {}

    static Job inLanes(Setup setup, Problem problem, Matrix x) {
        Laplace laplace = new Laplace(setup, problem);
        ExponentialSum sum = new ExponentialSum(setup.kernels());
        Matrix[] draws = draws(setup);
        Matrix distance = setup.newNumber();
        Matrix zero = setup.newNumber();
        return new Job(0, () -> {
            sum.clear();
            for (Matrix draw : draws) {
                laplace.exactDistance(x, draw, distance);
                sum.add(distance, problem.noise(), zero);
            }
            sum.flush();
        });
    }

    static Job plain(Setup setup, Problem problem, Matrix x) {
        int lanes = setup.lanes();
        int phases = setup.streams() + setup.antennas();
        double deviation = Math.sqrt(setup.phases().transmitVarianceRad2());
        Matrix[] draws = draws(setup);
        PlainSum[] sums = new PlainSum[lanes];
        for (int lane = 0; lane < lanes; lane++) {
            double[] angles = new double[DRAWS * phases];
            for (int i = 0; i < angles.length; i++) {
                angles[i] = deviation * draws[i / phases].at(lane, i % phases);
            }
            double gamma = 1 / problem.noise().at(lane, 0);
            sums[lane] = new PlainSum(
                    lane(problem.channel(), lane), lane(problem.received(), lane), lane(x, lane), gamma, angles);
        }
        return new Job(0, () -> {
            for (PlainSum sum : sums) {
                sum.run();
            }
        });
    }

    private static Matrix[] draws(Setup setup) {
        Matrix[] draws = new Matrix[DRAWS];
        for (int draw = 0; draw < DRAWS; draw++) {
            draws[draw] = KernelJobs.gaussians(setup.kernels(), 1, setup.streams() + setup.antennas(), draw);
        }
        return draws;
    }

    private static double[] lane(Matrix matrix, int lane) {
        double[] values = new double[matrix.rows * matrix.columns];
        for (int i = 0; i < values.length; i++) {
            values[i] = matrix.at(lane, i);
        }
        return values;
    }

    private static final class PlainSum {
        private final double[] h;
        private final double[] y;
        private final double[] x;
        private final double gamma;
        private final double[] angles;
        private final double[] turned;

        /** The last place holds the result. */
        private final double[] exponents = new double[DRAWS + 1];

        PlainSum(double[] h, double[] y, double[] x, double gamma, double[] angles) {
            this.h = h;
            this.y = y;
            this.x = x;
            this.gamma = gamma;
            this.angles = angles;
            turned = new double[x.length];
        }

        void run() {
            double largest = Double.NEGATIVE_INFINITY;
            for (int draw = 0; draw < DRAWS; draw++) {
                exponents[draw] = -gamma * distance(draw * (x.length + y.length) / 2);
                largest = Math.max(largest, exponents[draw]);
            }
            double sum = 0;
            for (int draw = 0; draw < DRAWS; draw++) {
                sum += Math.exp(exponents[draw] - largest);
            }
            exponents[DRAWS] = largest + Math.log(sum);
        }

        private double distance(int first) {
            for (int k = 0; k < x.length; k += 2) {
                double cos = Math.cos(angles[first + k / 2]);
                double sin = Math.sin(angles[first + k / 2]);
                turned[k] = x[k] * cos - x[k + 1] * sin;
                turned[k + 1] = x[k] * sin + x[k + 1] * cos;
            }
            double distance = 0;
            for (int i = 0; i < y.length; i += 2) {
                double cos = Math.cos(angles[first + (x.length + i) / 2]);
                double sin = Math.sin(angles[first + (x.length + i) / 2]);
                double re = y[i] * cos + y[i + 1] * sin;
                double im = y[i + 1] * cos - y[i] * sin;
                for (int k = 0; k < x.length; k += 2) {
                    int entry = i / 2 * x.length + k;
                    re -= h[entry] * turned[k] - h[entry + 1] * turned[k + 1];
                    im -= h[entry] * turned[k + 1] + h[entry + 1] * turned[k];
                }
                distance += re * re + im * im;
            }
            return distance;
        }
    }
}
