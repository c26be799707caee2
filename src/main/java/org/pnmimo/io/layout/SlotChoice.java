package org.pnmimo.io.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

/** Finds the symbols and subcarriers of y, where it must have both: in NumPy's order, Sionna's or the 5G Toolbox's. */
final class SlotChoice {
    private static final int SIONNA_RANK = 5;
    /** One resource block. With the most streams of a slot, it tells Sionna's last axis from a stream's. */
    private static final int FEWEST_SUBCARRIERS = 12;

    private static final int MOST_STREAMS = 8;

    private final StoredArray y;
    private final int rank;
    private final boolean toolbox;

    SlotChoice(StoredArray y, boolean gridNames) {
        this.y = y;
        rank = y.shape().length;
        toolbox = (y.form() == Form.MATLAB || gridNames) && (rank == 2 || rank == 3);
    }

    /** The readings with an H of this rank, the likeliest first. */
    List<String> axes(int channelRank) {
        List<String> axes = new ArrayList<>();
        if (rank == SIONNA_RANK && channelRank == SIONNA_RANK + 2) {
            axes.add(GridLayout.SIONNA);
        }
        if (toolbox) {
            axes.add("fsrt," + "fsr".substring(0, rank));
        }
        numpyLetters().ifPresent(letters -> {
            String batch = letters.replace("r", "");
            if (channelRank >= 2 && channelRank <= batch.length() + 2) {
                axes.add(batch.substring(batch.length() + 2 - channelRank) + "rt," + letters);
            }
            // One H for each slot, as it is written out.
            axes.add(batch.replace("s", "") + "rt," + letters);
        });
        return axes;
    }

    /** The only reading without H, or null if there is none. */
    @Nullable
    GridLayout withoutChannels(Function<String, Optional<GridLayout>> reading, Reporter reporter) {
        if (toolbox) {
            GridLayout grid = reading.apply("fsr").orElse(null);
            if (grid != null && y.shape()[0] < y.shape()[1]) {
                reporter.warn(y + " has " + y.describeShape() + ", which is read in the 5G Toolbox's order,"
                        + " subcarriers first; give --axes fsr if it is so, and --axes sfr if not");
            }
            return grid;
        }
        List<GridLayout> grids = new ArrayList<>();
        if (rank == SIONNA_RANK) {
            reading.apply(GridLayout.SIONNA).ifPresent(grids::add);
        }
        numpyLetters().flatMap(reading).ifPresent(grids::add);
        ListInference.prefer(
                grids,
                grid -> grid.sizes().streams() <= MOST_STREAMS
                        && grid.grid().shape()[grid.grid().frequencyAxis()] >= FEWEST_SUBCARRIERS);
        if (grids.size() > 1) {
            throw new IllegalArgumentException(y + " has " + y.describeShape() + ", which can be read in several ways:"
                    + grids.stream()
                            .map(grid -> grid.axes().substring(grid.axes().indexOf(',') + 1))
                            .collect(Collectors.joining(" or --axes ", " give --axes ", "")));
        }
        return grids.isEmpty() ? null : grids.getFirst();
    }

    /** Two axes are the grid of one antenna. */
    private Optional<String> numpyLetters() {
        if (rank < 2 || rank - 3 > LayoutChoice.FREE_LETTERS.length()) {
            return Optional.empty();
        }
        return Optional.of(rank == 2 ? "sf" : LayoutChoice.FREE_LETTERS.substring(0, rank - 3) + "sfr");
    }
}
