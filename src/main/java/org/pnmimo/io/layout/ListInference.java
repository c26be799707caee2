package org.pnmimo.io.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

/** Lists every reading of the shapes as one list of vectors, drops those that the evidence rules out, and insists that one is left. */
public final class ListInference {
    private final LayoutFlags flags;
    private final List<BatchAxis> axes;
    private boolean ambiguous;

    public ListInference(LayoutFlags flags) {
        this.flags = flags;
        axes = flags.axis() == null ? List.of(BatchAxis.values()) : List.of(flags.axis());
    }

    /** The layout of H and y. Each hint is what another array of the capture says about the sizes. */
    ListLayout ofCapture(StoredArray h, StoredArray y, List<Predicate<ListLayout>> hints) {
        String shapes = h + " has " + h.describeShape() + " and " + y + " has " + y.describeShape();
        if (h.form() == Form.RAW || (h.form() == Form.TABLE && y.form() == Form.RAW)) {
            requireSizes(h);
        }
        List<ListLayout> readings = new ArrayList<>();
        long[] antennas = y.form() == Form.RAW ? lengths(h, flags.receiveAntennas()) : lengths(y, null);
        for (long nr : antennas) {
            for (long vectors : nr == 0 ? y.shape() : new long[] {y.size() / nr}) {
                for (BatchAxis axis : y.form() == Form.RAW ? List.of(BatchAxis.FIRST) : axes) {
                    Fit fit = Fit.of(y, axis, vectors, nr);
                    if (fit != Fit.NONE) {
                        addReadings(h, vectors, nr, axis, fit, readings);
                    }
                }
            }
        }
        boolean transposed = flags.axis() == null && looksTransposed(h, y, readings, hints);
        if (readings.isEmpty() || transposed) {
            throw new IllegalArgumentException(
                    "expected H of shape (N, nr, nt) or (nr, nt) and y of shape (N, nr)," + " or N last in both"
                            + flags.clause() + ", but " + shapes + (transposed ? ": is each H transposed?" : ""));
        }
        for (Predicate<ListLayout> hint : hints) {
            prefer(readings, hint);
        }
        return choose(readings, shapes, h.form() == Form.MATLAB || y.form() == Form.MATLAB);
    }

    /** Whether the last refusal was for too many readings, and not for none. */
    boolean wasAmbiguous() {
        return ambiguous;
    }

    /** The layout of matrices alone. */
    public ListLayout ofChannels(StoredArray h) {
        if (h.form() == Form.RAW || h.form() == Form.TABLE) {
            requireSizes(h);
        }
        List<ListLayout> readings = new ArrayList<>();
        for (StoredArray reading : numberReadings(h)) {
            for (long nr : lengths(reading, flags.receiveAntennas())) {
                for (long nt : lengths(reading, flags.streams())) {
                    long size = nr > reading.size() / Math.max(nt, 1) ? 0 : nr * nt;
                    Sizes sizes = new Sizes(size == 0 ? 0 : reading.size() / size, nr, nt);
                    for (BatchAxis axis : axes) {
                        Fit fit = sizes.vectors() == 1
                                ? Fit.ofOne(reading, nr, nt)
                                : size == 0 ? Fit.NONE : Fit.of(reading, axis, sizes.vectors(), nr, nt);
                        if (fit != Fit.NONE && flags.allow(sizes)) {
                            readings.add(new ListLayout(sizes, reading, false, axis, axis, fit));
                        }
                    }
                }
            }
        }
        if (readings.isEmpty()) {
            throw h.wrongShape("hold matrices, in the shape (N, nr, nt), (nr, nt, N) or (nr, nt)" + flags.clause());
        }
        if (h.shape().length == 2) {
            prefer(readings, reading -> reading.sizes().vectors() == 1 && reading.fit() == Fit.EXACT);
        }
        prefer(readings, reading -> reading.h().encoding().complex());
        return choose(readings, h + " has " + h.describeShape(), h.form() == Form.MATLAB);
    }

    private void addReadings(
            StoredArray stored, long vectors, long nr, BatchAxis axis, Fit fit, List<ListLayout> readings) {
        for (StoredArray h : numberReadings(stored)) {
            long perAntenna = h.size() / Math.max(nr, 1);
            long[] streams = LongStream.concat(
                            Arrays.stream(lengths(h, flags.streams())),
                            LongStream.of(perAntenna, perAntenna / Math.max(vectors, 1)))
                    .filter(nt -> nt <= perAntenna || h.size() == 0)
                    .distinct()
                    .toArray();
            for (long nt : streams) {
                Sizes sizes = new Sizes(vectors, nr, nt);
                if (!flags.allow(sizes)) {
                    continue;
                }
                readings.add(new ListLayout(sizes, h, true, axis, axis, fit.and(Fit.ofOne(h, nr, nt))));
                for (BatchAxis end : h.form() == Form.RAW ? List.of(BatchAxis.FIRST) : axes) {
                    Fit own = Fit.of(h, end, vectors, nr, nt).and(end == axis ? Fit.EXACT : Fit.LOOSE);
                    readings.add(new ListLayout(sizes, h, false, end, axis, fit.and(own)));
                }
            }
        }
        readings.removeIf(reading -> reading.fit() == Fit.NONE);
    }

    private ListLayout choose(List<ListLayout> readings, String shapes, boolean matlab) {
        // Outside MATLAB the batch axis is first by contract, so shapes that are exactly as documented settle it.
        if (!matlab || flags.axis() != null) {
            prefer(readings, reading -> reading.fit() == Fit.EXACT && reading.axis() == axes.getFirst());
        }
        prefer(readings, reading -> reading.sizes().isWithinLimits());
        prefer(readings, reading -> reading.fit() != Fit.LOOSE);
        readings.getFirst().sizes().requireWithinLimits(shapes + ", which");
        Map<List<Object>, ListLayout> distinct = new LinkedHashMap<>();
        readings.forEach(reading -> distinct.putIfAbsent(reading.meaning(), reading));
        ambiguous = distinct.size() > 1;
        if (ambiguous) {
            boolean axisHelps =
                    distinct.values().stream().map(ListLayout::axis).distinct().count() > 1;
            throw new IllegalArgumentException(shapes + ", which can be read as "
                    + distinct.values().stream()
                            .map(reading -> "[" + reading + "]")
                            .collect(Collectors.joining(" or "))
                    + (axisHelps ? ": give --batch-axis first or last" : ": give --tx and --rx"));
        }
        return readings.getFirst();
    }

    private void requireSizes(StoredArray h) {
        if (flags.streams() == null || flags.receiveAntennas() == null) {
            throw new IllegalArgumentException(h + " does not say how large its matrices are: give --tx and --rx");
        }
    }

    /** Keeps the readings that pass, if any does. Evidence that fits none is reported where it is used. */
    static <T> void prefer(List<T> readings, Predicate<T> test) {
        if (readings.stream().anyMatch(test)) {
            readings.removeIf(test.negate());
        }
    }

    private static List<StoredArray> numberReadings(StoredArray h) {
        return Stream.of(h.paired(), h).distinct().toList();
    }

    /** The values that a size could have: the one given, the length of an axis, or 1 for a dropped axis. */
    private static long[] lengths(StoredArray array, @Nullable Integer given) {
        return given != null
                ? new long[] {given}
                : LongStream.concat(Arrays.stream(array.shape()), LongStream.of(1))
                        .distinct()
                        .toArray();
    }

    /** H (N, nt, nr) with y (N, nr) also reads as batch last, with N antennas. The limits or a hint may tell. */
    private static boolean looksTransposed(
            StoredArray h, StoredArray y, List<ListLayout> readings, List<Predicate<ListLayout>> hints) {
        long[] shape = h.shape();
        if (shape.length != 3 || shape[1] == shape[2] || !Arrays.equals(y.shape(), new long[] {shape[0], shape[2]})) {
            return false;
        }
        Sizes sizes = new Sizes(shape[0], shape[2], shape[1]);
        ListLayout meant = new ListLayout(sizes, h, false, BatchAxis.FIRST, BatchAxis.FIRST, Fit.NONE);
        return Stream.concat(
                        hints.stream(),
                        Stream.<Predicate<ListLayout>>of(
                                reading -> reading.sizes().isWithinLimits()))
                .anyMatch(test -> test.test(meant) && readings.stream().noneMatch(test));
    }
}
