package org.pnmimo.testing;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The judge: one vector's likelihoods from the definitions, with the whole 2nr × 2nr W, and their maxima by trying every
 * symbol vector. It shares no code or short cut with the detectors.
 */
public final class BruteForce {
    private final Capture capture;
    private final int vector;
    private final int nt;
    private final int rows;
    private final double gamma;
    private final double[][] q;

    /** γ·S in the real model. */
    private final double[][] noise;

    public BruteForce(Capture capture, int vector) {
        this(capture, vector, null);
    }

    /** With a noise covariance S of mean variance 1, interleaved, which the capture's SNR scales. */
    public BruteForce(Capture capture, int vector, double[] s) {
        this.capture = capture;
        this.vector = vector;
        nt = capture.link.streams();
        rows = 2 * capture.link.receiveAntennas();
        gamma = Math.pow(10, capture.snrDb / 10);
        q = capture.link.phaseCovarianceRad2();
        noise = new double[rows][rows];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < rows; j++) {
                int entry = i / 2 * rows + j / 2 * 2;
                noise[i][j] = s == null ? (i == j ? 1 : 0) : i % 2 == j % 2 ? s[entry] : (i % 2 - j % 2) * s[entry + 1];
            }
        }
    }

    public double approximate(int[] x) {
        double[][] factor = cholesky(interference(x));
        return -gamma * whitenedEnergy(factor, residual(x)) - logDiagonal(factor) + logDiagonal(cholesky(noise));
    }

    /** The log-likelihood if there were no phase noise. */
    public double naive(int[] x) {
        return -gamma * whitenedEnergy(cholesky(noise), residual(x));
    }

    /** The point that one round of whitening at {@code from} leads to. */
    public int[] whitenedNearest(int[] from) {
        double[][] factor = cholesky(interference(from));
        return argmax(x -> -whitenedEnergy(factor, residual(x)));
    }

    public int[] argmax(ToDoubleFunction<int[]> objective) {
        double[] values = all(objective);
        return symbols(IntStream.range(0, values.length).reduce(0, (a, b) -> values[b] > values[a] ? b : a));
    }

    /** Max-log LLRs of shape (nt, bits), with positive for 0, from finite priors of that shape. */
    public double[] llrs(ToDoubleFunction<int[]> objective, double[] priors, double clip) {
        double[] values = all(objective);
        double[][] best = new double[2][priors.length];
        Arrays.stream(best).forEach(row -> Arrays.fill(row, Double.NEGATIVE_INFINITY));
        for (int index = 0; index < values.length; index++) {
            double value = values[index];
            for (int bit = 0; bit < priors.length; bit++) {
                value -= priors[bit] * (index >> (priors.length - 1 - bit) & 1);
            }
            for (int bit = 0; bit < priors.length; bit++) {
                double[] row = best[index >> (priors.length - 1 - bit) & 1];
                row[bit] = Math.max(row[bit], value);
            }
        }
        return IntStream.range(0, priors.length)
                .mapToDouble(bit -> Math.clamp(best[0][bit] - best[1][bit], -clip, clip))
                .toArray();
    }

    private double[] all(ToDoubleFunction<int[]> objective) {
        return IntStream.range(0, 1 << (nt * capture.link.constellation().bitsPerSymbol()))
                .mapToDouble(index -> objective.applyAsDouble(symbols(index)))
                .toArray();
    }

    private int[] symbols(int index) {
        int bits = capture.link.constellation().bitsPerSymbol();
        return IntStream.range(0, nt)
                .map(k -> index >> ((nt - 1 - k) * bits) & ((1 << bits) - 1))
                .toArray();
    }

    private Complex term(int antenna, int stream, int[] x) {
        return Complex.at(capture.channels, capture.entry(vector, antenna, stream))
                .times(Complex.point(capture.link.constellation(), x[stream]));
    }

    private double[] residual(int[] x) {
        double[] b = Arrays.copyOfRange(capture.received, vector * rows, (vector + 1) * rows);
        for (int i = 0; i < rows; i += 2) {
            for (int k = 0; k < nt; k++) {
                b[i] -= term(i / 2, k, x).re();
                b[i + 1] -= term(i / 2, k, x).im();
            }
        }
        return b;
    }

    private double[][] interference(int[] x) {
        double[][] b = new double[rows][q.length];
        for (int i = 0; i < rows; i += 2) {
            for (int k = 0; k < nt; k++) {
                b[i][k] = -term(i / 2, k, x).im();
                b[i + 1][k] = term(i / 2, k, x).re();
            }
            b[i][nt + i / 2] = -capture.received[vector * rows + i + 1];
            b[i + 1][nt + i / 2] = capture.received[vector * rows + i];
        }
        double[][] w = new double[rows][rows];
        double[] mixed = new double[q.length];
        for (int i = 0; i < rows; i++) {
            for (int c = 0; c < q.length; c++) {
                mixed[c] = Capture.dot(q[c], b[i]);
            }
            for (int j = 0; j < rows; j++) {
                w[i][j] = noise[i][j] + 2 * gamma * Capture.dot(mixed, b[j]);
            }
        }
        return w;
    }

    private double[][] cholesky(double[][] a) {
        double[][] lower = new double[rows][rows];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = a[i][j] - Capture.dot(lower[i], lower[j]);
                lower[i][j] = i == j ? Math.sqrt(rest) : rest / lower[j][j];
            }
        }
        return lower;
    }

    private double whitenedEnergy(double[][] lower, double[] b) {
        double[] white = new double[rows];
        for (int i = 0; i < rows; i++) {
            white[i] = (b[i] - Capture.dot(lower[i], white)) / lower[i][i];
        }
        return Capture.dot(white, white);
    }

    private double logDiagonal(double[][] lower) {
        return IntStream.range(0, rows).mapToDouble(i -> Math.log(lower[i][i])).sum();
    }
}
