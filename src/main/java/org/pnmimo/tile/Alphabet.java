package org.pnmimo.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;

/**
 * A constellation in working coordinates. Square QAM is scaled to a spacing of 1, so that its points are exact
 * half-integers and slicing is rounding; y and the noise are scaled to match, which changes no likelihood.
 */
public final class Alphabet {
    private final int side;
    private final double edge;
    private final double scale;
    private final double meanEnergy;

    /** Sorted by real and then imaginary part, with their labels. */
    private final double[] points;

    private final int[] labels;
    private final CodeBook codeBook;

    private final Streams[] grids;

    Alphabet(Link link) {
        this(link.constellation(), link);
    }

    /** Only the link's widest constellation knows of the others. */
    private Alphabet(Constellation constellation, @Nullable Link link) {
        int size = constellation.size();
        side = constellation.isSquareQam() ? 1 << (constellation.bitsPerSymbol() / 2) : 0;
        edge = (side - 1) / 2.0;
        scale = isGrid() ? Math.sqrt((size - 1) / 6.0) : 1;
        labels = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(constellation::real).thenComparingDouble(constellation::imaginary))
                .mapToInt(Integer::intValue)
                .toArray();
        points = new double[2 * size];
        for (int i = 0; i < size; i++) {
            points[2 * i] = isGrid() ? Math.floorDiv(i, side) - edge : constellation.real(labels[i]);
            points[2 * i + 1] = isGrid() ? i % side - edge : constellation.imaginary(labels[i]);
        }
        meanEnergy = Arrays.stream(points).map(part -> part * part).sum() / size;
        codeBook = isGrid() ? new CodeBook(side, points, labels) : byLabel(constellation);
        List<Streams> runs = new ArrayList<>();
        for (int first = 0, end = 1; link != null && first < link.streams(); end++) {
            if (end == link.streams()
                    || link.constellation(end).size()
                            != link.constellation(first).size()) {
                Alphabet own =
                        link.constellation(first).size() == size ? this : new Alphabet(link.constellation(first), null);
                runs.add(new Streams(own.codeBook, first, end, (side - own.side) / 2, own.scale / scale));
                first = end;
            }
        }
        grids = runs.toArray(Streams[]::new);
    }

    /** The streams, in runs of one constellation. All else here is of the widest. */
    public Streams[] grids() {
        return grids;
    }

    public CodeBook codeBook() {
        return codeBook;
    }

    public boolean isGrid() {
        return side > 0;
    }

    /** The points along each axis of a square grid, or else 0. */
    public int side() {
        return side;
    }

    /** The largest coordinate of a square grid. */
    public double edge() {
        return edge;
    }

    /** A working coordinate over the constellation's own. */
    public double scale() {
        return scale;
    }

    public double meanEnergy() {
        return meanEnergy;
    }

    public int size() {
        return labels.length;
    }

    public int bits() {
        return Integer.numberOfTrailingZeros(size());
    }

    /** All points, with real and imaginary parts in turn. Not to be changed. */
    public double[] points() {
        return points;
    }

    /** Writes the point nearest to each entry of an estimate. */
    public void slice(Kernels kernels, Matrix estimate, Matrix out) {
        if (isGrid()) {
            for (int i = 0; i < grids.length; i++) {
                kernels.symbols().sliceToGrid(estimate, grids[i], out);
            }
        } else {
            kernels.symbols().sliceToPoints(estimate, points, out);
        }
    }

    private static CodeBook byLabel(Constellation constellation) {
        double[] parts = new double[2 * constellation.size()];
        Arrays.setAll(parts, i -> i % 2 == 0 ? constellation.real(i / 2) : constellation.imaginary(i / 2));
        return new CodeBook(0, parts, IntStream.range(0, constellation.size()).toArray());
    }
}
