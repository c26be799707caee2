package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.natively;
import static org.pnmimo.kernel.Lane.sqrt;

import org.pnmimo.kernel.Matrix;

/**
 * The small matrices of one place of the grid, for kernels. With G = HᴴH/σ², and V the prior variances of the streams,
 * L·Lᴴ = G + V⁻¹. A triangle is stored as a Hermitian matrix is.
 */
final class PlaceAlgebra {
    /** Each variance is at least this over its stream's G, so that floats can tell what y adds to the prior. */
    static final double LEAST_VARIANCE = 1e-3;
    /** What is left of a diagonal entry, relative to itself, below which it is rounding error in floats. */
    static final double RIDGE = 1e-6;

    private PlaceAlgebra() {}

    static int streams(SlotShape shape) {
        int square = natively(shape.square, 2, 4);
        return square > 0 ? square : shape.streams;
    }

    static int antennas(SlotShape shape) {
        int square = natively(shape.square, 2, 4);
        return square > 0 ? square : shape.antennas;
    }

    /** Gives each symbol its H of subcarrier k, from a channel with an antenna in each lane. */
    static void loadChannel(SymbolTile tile, Matrix channel, int bases, int k, int nt, int nr) {
        int shift = tile.shape.laneShift;
        int width = 2 * nt * bases;
        int first = k * tile.shape.antennaGroups * width;
        for (int r = 0; r < nr; r++) {
            int at = first + (r >> shift) * width;
            for (int i = 0; i < 2 * nt; i++) {
                tile.h.set(2 * nt * r + i, channel.at(r & ((1 << shift) - 1), at + i));
            }
        }
        for (int b = 1; b < bases; b++) {
            double weight = tile.bases.get(b);
            for (int r = 0; r < nr; r++) {
                int at = first + (r >> shift) * width + 2 * nt * b;
                for (int i = 0; i < 2 * nt; i++) {
                    double part = channel.at(r & ((1 << shift) - 1), at + i);
                    tile.h.set(2 * nt * r + i, fma(weight, part, tile.h.get(2 * nt * r + i)));
                }
            }
        }
    }

    /** miss −= H·x. */
    static void subtractProduct(SymbolTile tile, Matrix x, int nt, int nr) {
        for (int r = 0; r < nr; r++) {
            double re = -tile.miss.get(2 * r);
            double im = -tile.miss.get(2 * r + 1);
            for (int t = 0; t < nt; t++) {
                int at = 2 * (r * nt + t);
                re = Products.re(tile.h.get(at), tile.h.get(at + 1), x.get(2 * t), x.get(2 * t + 1), re);
                im = Products.im(tile.h.get(at), tile.h.get(at + 1), x.get(2 * t), x.get(2 * t + 1), im);
            }
            tile.miss.set(2 * r, -re);
            tile.miss.set(2 * r + 1, -im);
        }
    }

    /** matched = weight·Hᴴ·miss. */
    static void match(SymbolTile tile, double weight, int nt, int nr) {
        for (int t = 0; t < nt; t++) {
            double re = 0;
            double im = 0;
            for (int r = 0; r < nr; r++) {
                int at = 2 * (r * nt + t);
                re = Products.dot(
                        tile.h.get(at), tile.h.get(at + 1), tile.miss.get(2 * r), tile.miss.get(2 * r + 1), re);
                im = Products.cross(
                        tile.h.get(at), tile.h.get(at + 1), tile.miss.get(2 * r), tile.miss.get(2 * r + 1), im);
            }
            tile.matched.set(2 * t, weight * re);
            tile.matched.set(2 * t + 1, weight * im);
        }
    }

    /** gram = weight·HᴴH. */
    static void formGram(SymbolTile tile, double weight, int nt, int nr) {
        for (int t = 0; t < nt; t++) {
            for (int u = 0; u <= t; u++) {
                double re = 0;
                double im = 0;
                for (int r = 0; r < nr; r++) {
                    int a = 2 * (r * nt + t);
                    int b = 2 * (r * nt + u);
                    re = Products.dot(tile.h.get(a), tile.h.get(a + 1), tile.h.get(b), tile.h.get(b + 1), re);
                    if (u < t) {
                        im = Products.cross(tile.h.get(a), tile.h.get(a + 1), tile.h.get(b), tile.h.get(b + 1), im);
                    }
                }
                tile.gram.set(u * nt + t, weight * im);
                tile.gram.set(t * nt + u, weight * re);
            }
        }
    }

    static double realPart(Matrix hermitian, int row, int column, int nt) {
        return hermitian.get(Math.max(row, column) * nt + Math.min(row, column));
    }

    static double imaginaryPart(Matrix hermitian, int row, int column, int nt) {
        double part = 0;
        if (row > column) {
            part = hermitian.get(column * nt + row);
        } else if (row < column) {
            part = -hermitian.get(row * nt + column);
        }
        return part;
    }

    static void setVariance(SymbolTile tile, int t, double variance, int nt) {
        tile.precisions.set(
                t,
                min(1 / variance, fma(tile.gram.get(t * nt + t), 1 / PlaceAlgebra.LEAST_VARIANCE, PlaceAlgebra.RIDGE)));
    }

    /** The Cholesky factor of a Hermitian matrix plus the precisions, in root, with 1 over each of its diagonal entries. */
    static void factor(SymbolTile tile, Matrix hermitian, int nt) {
        Matrix root = tile.root;
        for (int t = 0; t < nt; t++) {
            double whole = hermitian.get(t * nt + t);
            double pivot = fma(whole, 1 + PlaceAlgebra.RIDGE, tile.precisions.get(t));
            for (int u = 0; u < t; u++) {
                double re = -hermitian.get(t * nt + u);
                double im = -hermitian.get(u * nt + t);
                for (int i = 0; i < u; i++) {
                    double aRe = root.get(u * nt + i);
                    double aIm = root.get(i * nt + u);
                    re = Products.dot(aRe, aIm, root.get(t * nt + i), root.get(i * nt + t), re);
                    im = Products.cross(aRe, aIm, root.get(t * nt + i), root.get(i * nt + t), im);
                }
                re *= -root.get(u * nt + u);
                im *= -root.get(u * nt + u);
                root.set(t * nt + u, re);
                root.set(u * nt + t, im);
                pivot = fma(-re, re, fma(-im, im, pivot));
            }
            root.set(t * nt + t, 1 / sqrt(max(pivot, fma(PlaceAlgebra.RIDGE, whole, tile.precisions.get(t)))));
        }
    }

    /** inverse = L⁻¹. */
    static void invert(SymbolTile tile, int nt) {
        Matrix root = tile.root;
        Matrix inverse = tile.inverse;
        for (int t = 0; t < nt; t++) {
            double scale = root.get(t * nt + t);
            inverse.set(t * nt + t, scale);
            for (int u = 0; u < t; u++) {
                double re = root.get(t * nt + u) * inverse.get(u * nt + u);
                double im = root.get(u * nt + t) * inverse.get(u * nt + u);
                for (int i = u + 1; i < t; i++) {
                    double aRe = root.get(t * nt + i);
                    double aIm = root.get(i * nt + t);
                    re = Products.re(aRe, aIm, inverse.get(i * nt + u), inverse.get(u * nt + i), re);
                    im = Products.im(aRe, aIm, inverse.get(i * nt + u), inverse.get(u * nt + i), im);
                }
                inverse.set(t * nt + u, -scale * re);
                inverse.set(u * nt + t, -scale * im);
            }
        }
    }

    /** half = L⁻¹·matched, for the L⁻¹ that starts at a place. */
    static void solveHalf(SymbolTile tile, Matrix inverse, int at, int nt) {
        Matrix z = tile.matched;
        for (int t = 0; t < nt; t++) {
            double re = inverse.get(at + t * nt + t) * z.get(2 * t);
            double im = inverse.get(at + t * nt + t) * z.get(2 * t + 1);
            for (int u = 0; u < t; u++) {
                double aRe = inverse.get(at + t * nt + u);
                double aIm = inverse.get(at + u * nt + t);
                re = Products.re(aRe, aIm, z.get(2 * u), z.get(2 * u + 1), re);
                im = Products.im(aRe, aIm, z.get(2 * u), z.get(2 * u + 1), im);
            }
            tile.half.set(2 * t, re);
            tile.half.set(2 * t + 1, im);
        }
    }

    /** solved = (G + V⁻¹)⁻¹·matched. */
    static void solve(SymbolTile tile, Matrix inverse, int at, int nt) {
        PlaceAlgebra.solveHalf(tile, inverse, at, nt);
        Matrix z = tile.half;
        for (int t = 0; t < nt; t++) {
            double re = inverse.get(at + t * nt + t) * z.get(2 * t);
            double im = inverse.get(at + t * nt + t) * z.get(2 * t + 1);
            for (int u = t + 1; u < nt; u++) {
                double aRe = inverse.get(at + u * nt + t);
                double aIm = inverse.get(at + t * nt + u);
                re = Products.dot(aRe, aIm, z.get(2 * u), z.get(2 * u + 1), re);
                im = Products.cross(aRe, aIm, z.get(2 * u), z.get(2 * u + 1), im);
            }
            tile.solved.set(2 * t, re);
            tile.solved.set(2 * t + 1, im);
        }
    }

    /** The share of a stream's prior variance that y leaves. */
    static double shareLeft(SymbolTile tile, int t, int nt) {
        double variance = tile.inverse.get(t * nt + t) * tile.inverse.get(t * nt + t);
        for (int u = t + 1; u < nt; u++) {
            double re = tile.inverse.get(u * nt + t);
            double im = tile.inverse.get(t * nt + u);
            variance = Products.dot(re, im, re, im, variance);
        }
        return min(variance * tile.precisions.get(t), 1 - PlaceAlgebra.RIDGE);
    }
}
