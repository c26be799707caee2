package org.pnmimo.io.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.array.DoubleSink;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

/** The layouts of a capture without H, in which the pilots' shape gives the streams. An H that has no data stands in. */
final class PilotLayouts {
    private final StoredArray pilots;
    private final StoredArray y;
    private final LayoutFlags flags;

    PilotLayouts(StoredArray pilots, StoredArray y, LayoutFlags flags) {
        this.pilots = pilots.paired();
        this.y = y;
        this.flags = flags;
    }

    /** The grid in which y has these axes, if the pilots fit it. */
    Optional<GridLayout> grid(String axes) {
        String letters = axes.substring(axes.indexOf(',') + 1).toLowerCase(Locale.ROOT);
        if (!letters.matches("[a-su-z]+") || letters.chars().distinct().count() < letters.length()) {
            throw new IllegalArgumentException(
                    "without H, --axes must have a letter for each axis of y, as in sfr: each once, and no t, found "
                            + axes);
        }
        long[] yShape = Alignment.shape(y, letters.length())
                .orElseThrow(() -> y.wrongShape("have an axis for each letter of " + letters + " in --axes"));
        long antennas = letters.contains("r") ? yShape[letters.indexOf('r')] : 1;
        boolean sionna = GridLayout.SIONNA.endsWith("," + letters);
        for (String spelling :
                GridLayout.symbolLetters(sionna, letters, letters.replaceAll(sionna ? "[ru]" : "r", ""))) {
            String ending = spelling.substring(Math.max(0, spelling.length() - pilots.shape().length));
            for (String spelt : List.of(spelling, ending)) {
                long[] shape = Alignment.shape(pilots, spelt.length()).orElse(null);
                if (shape != null && spelt.contains("t")) {
                    long transmitters = spelt.contains("T") ? shape[spelt.indexOf('T')] : 1;
                    Optional<GridLayout> grid =
                            grid(letters, sionna, antennas, transmitters, shape[spelt.indexOf('t')]);
                    if (grid.isPresent()) {
                        return grid;
                    }
                }
            }
        }
        return grid(letters, sionna, antennas, 1, 1);
    }

    /** The only list of vectors that y and the pilots can both be. */
    ListLayout list() {
        Map<List<Object>, ListLayout> readings = new LinkedHashMap<>();
        long[] counts = LongStream.concat(Arrays.stream(y.shape()), Arrays.stream(pilots.shape()))
                .filter(count -> count > 0)
                .toArray();
        for (BatchAxis axis : flags.axis() == null ? List.of(BatchAxis.values()) : List.of(flags.axis())) {
            for (long vectors : counts) {
                Sizes sizes = new Sizes(vectors, y.size() / vectors, pilots.size() / vectors);
                Fit fit = Fit.of(y, axis, vectors, sizes.receiveAntennas());
                ListLayout list =
                        new ListLayout(sizes, standIn(sizes.receiveAntennas(), sizes.streams()), true, axis, axis, fit);
                if (fit != Fit.NONE
                        && sizes.isWithinLimits()
                        && flags.allow(sizes)
                        && list.fits(pilots, sizes.streams())) {
                    readings.putIfAbsent(list.meaning(), list);
                }
            }
        }
        List<ListLayout> lists = new ArrayList<>(readings.values());
        // Pilots tell streams apart only if there are more vectors than streams.
        ListInference.prefer(
                lists, list -> list.sizes().vectors() > list.sizes().streams());
        ListInference.prefer(lists, list -> y.form() != Form.MATLAB && list.axis() == BatchAxis.FIRST);
        if (lists.size() != 1) {
            throw new IllegalArgumentException("without H, expected y of shape (N, nr) and pilots of shape (N, nt)"
                    + flags.clause() + ", but " + pilots + " has " + pilots.describeShape() + " and " + y + " has "
                    + y.describeShape()
                    + (lists.isEmpty() ? "; for a grid, name y's axes as in --axes sfr" : ": give --batch-axis"));
        }
        return lists.getFirst();
    }

    private Optional<GridLayout> grid(String letters, boolean sionna, long antennas, long transmitters, long streams) {
        if (Math.max(transmitters, streams) > Sizes.MAX_STREAMS
                || !new Sizes(0, antennas, transmitters * streams).isWithinLimits()) {
            return Optional.empty();
        }
        GridLayout grid = sionna
                ? new GridLayout(standIn(1, 1, antennas, transmitters, streams, 1, 1), y, GridLayout.SIONNA)
                : new GridLayout(standIn(antennas, transmitters, streams), y, "rtt," + letters);
        // Pilots that would be repeated along the streams do not give their number.
        return grid.pilots(pilots)
                .filter(reader -> reader.itemSize()
                                * grid.grid().along(reader::variesAlong).count()
                        == pilots.size())
                .filter(_ -> flags.allow(grid.sizes()))
                .map(_ -> grid);
    }

    private static StoredArray standIn(long... shape) {
        return new StoredArray("H", shape, Form.ROW_MAJOR, DoubleSink.encoding(true), () -> {
            throw new IllegalStateException("the capture has no H to read");
        });
    }
}
