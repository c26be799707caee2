package org.pnmimo.io.capture;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.NoiseCovariance;

/** Reads the parts of a link from files of any format. */
public final class LinkFiles {
    private static final int MAX_POINTS = 4096;

    private LinkFiles() {}

    /** The array Q, or the file's only array, in rad². */
    public static double[][] phaseCovarianceRad2(ArraySource file, Reporter reporter) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file, reporter)) {
            return phaseCovarianceRad2(arrays.getOrOnly("Q"));
        }
    }

    static double[][] phaseCovarianceRad2(StoredArray q) throws IOException {
        return q.rows(side(q, "(nt + nr, nt + nr)"));
    }

    /** The array S, or the file's only array. */
    public static NoiseCovariance noiseCovariance(ArraySource file, Reporter reporter) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file, reporter)) {
            return noiseCovariance(arrays.getOrOnly("S"));
        }
    }

    /** Whether the array is a single square matrix. */
    static boolean isOneCovariance(StoredArray stored) {
        return isSquare(covarianceReading(stored));
    }

    static NoiseCovariance noiseCovariance(StoredArray stored) throws IOException {
        StoredArray s = covarianceReading(stored);
        side(s, "(nr, nr)");
        return NoiseCovariance.of(s.complexes());
    }

    /**
     * The array {@code points}, or the file's only array, with the array {@code labels} if there is one. The points
     * are a list of complex numbers, or a table with a row for each: the point in one or two columns, then its label.
     */
    public static Constellation constellation(ArraySource file, Reporter reporter) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file, reporter)) {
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
            Optional<StoredArray> named = labels(arrays);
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

    /** The array {@code labels} beside the points; or, where the flag picks a table's column, the column of labels. */
    private static Optional<StoredArray> labels(ArrayFile arrays) throws IOException {
        if (arrays.source().name() == null) {
            return arrays.find(ArrayFile.folder(arrays.anywhere("points").orElse("")) + "labels");
        }
        Optional<String> points = arrays.chosenPath();
        Optional<StoredArray> found = arrays.find(ArrayFile.folder(points.orElse("")) + "labels");
        for (String heading : List.of("label", "labels", "symbol")) {
            if (found.isEmpty() && !heading.equalsIgnoreCase(arrays.source().name())) {
                found = arrays.column(heading);
            }
        }
        return found;
    }

    static int[] wholeNumbers(StoredArray array) throws IOException {
        return Arrays.stream(array.reals())
                .mapToInt(value -> wholeNumber(array, value))
                .toArray();
    }

    private static int wholeNumber(Object what, double value) {
        if (value != (int) value) {
            throw new IllegalArgumentException(what + " must be a whole number, found " + value);
        }
        return (int) value;
    }

    private static StoredArray covarianceReading(StoredArray stored) {
        return stored.mayBePairs() && stored.shape()[1] == 2 * stored.shape()[0] ? stored.paired() : stored;
    }

    private static boolean isSquare(StoredArray matrix) {
        long side = Math.round(Math.sqrt((double) matrix.size()));
        return matrix.form() == Form.RAW
                ? side * side == matrix.size()
                : Arrays.equals(Shapes.squeezed(matrix.shape()), Shapes.squeezed(side, side));
    }

    private static int side(StoredArray matrix, String expected) {
        long side = Math.round(Math.sqrt((double) matrix.size()));
        if (!isSquare(matrix) || side == 0 || side > Sizes.MAX_STREAMS + Sizes.MAX_RECEIVE_ANTENNAS) {
            throw matrix.wrongShape("have shape " + expected);
        }
        return (int) side;
    }
}
