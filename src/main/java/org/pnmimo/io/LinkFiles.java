package org.pnmimo.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pnmimo.io.StoredArray.Form;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.NoiseCovariance;

/** Reads the parts of a link from files of any format. */
public final class LinkFiles {
    private static final int MAX_POINTS = 4096;

    private LinkFiles() {}

    /** The array Q, or the file's only array, in rad². */
    public static double[][] phaseCovarianceRad2(Path file) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return phaseCovarianceRad2(arrays.getOrOnly("Q"));
        }
    }

    static double[][] phaseCovarianceRad2(StoredArray q) throws IOException {
        return q.rows(side(q, "(nt + nr, nt + nr)"));
    }

    /** The array S, or the file's only array. */
    public static NoiseCovariance noiseCovariance(Path file) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return noiseCovariance(arrays.getOrOnly("S"));
        }
    }

    static NoiseCovariance noiseCovariance(StoredArray stored) throws IOException {
        StoredArray s = stored.mayBePairs() && stored.shape()[1] == 2 * stored.shape()[0] ? stored.paired() : stored;
        side(s, "(nr, nr)");
        return NoiseCovariance.of(s.complexes());
    }

    /**
     * The array {@code points}, or the file's only array, with the array {@code labels} if there is one. The points
     * are a list of complex numbers, or a table with a row for each: the point in one or two columns, then its label.
     */
    public static Constellation constellation(Path file) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            StoredArray stored = arrays.getOrOnly("points");
            long[] shape = Shapes.squeezed(stored.shape());
            int pointColumns = stored.encoding().complex() || shape.length < 2 ? 1 : 2;
            long columns = shape.length == 2 ? shape[1] : 1;
            if (shape.length == 0 || shape.length > 2 || shape[0] > MAX_POINTS || columns > pointColumns + 1) {
                throw stored.wrongShape("list 2 to 4096 points: complex, or as rows of real part, imaginary part"
                        + " and an optional label");
            }
            double[] cells = stored.complexes();
            int count = (int) shape[0];
            double[] points = new double[2 * count];
            double[] labels = IntStream.range(0, count).asDoubleStream().toArray();
            for (int point = 0; point < count && columns > 0; point++) {
                int row = 2 * (int) columns * point;
                points[2 * point] = cells[row];
                points[2 * point + 1] = cells[row + pointColumns];
                if (columns > pointColumns) {
                    int label = row + 2 * pointColumns;
                    labels[point] = cells[label + 1] == 0 ? cells[label] : Double.NaN;
                }
            }
            Optional<StoredArray> named = arrays.find("labels");
            if (named.isPresent() && named.get().size() != count) {
                throw named.get().wrongShape("have one label for each of the " + count + " points");
            }
            return Constellation.of(
                    points,
                    Arrays.stream(named.isPresent() ? named.get().reals() : labels)
                            .mapToInt(label -> wholeNumber("a label in " + file, label))
                            .toArray());
        }
    }

    static int wholeNumber(Object what, double value) {
        if (value != (int) value) {
            throw new IllegalArgumentException(what + " must be a whole number, found " + value);
        }
        return (int) value;
    }

    private static int side(StoredArray matrix, String expected) {
        long side = Math.round(Math.sqrt((double) matrix.size()));
        boolean square = matrix.form() == Form.RAW
                ? side * side == matrix.size()
                : Arrays.equals(Shapes.squeezed(matrix.shape()), Shapes.squeezed(side, side));
        if (!square || side == 0 || side > Sizes.MAX_STREAMS + Sizes.MAX_RECEIVE_ANTENNAS) {
            throw matrix.wrongShape("have shape " + expected);
        }
        return (int) side;
    }
}
