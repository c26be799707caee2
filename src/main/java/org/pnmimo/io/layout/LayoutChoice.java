package org.pnmimo.io.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

/** Decides between a list of vectors and a grid. What can be read as a list is, unless its names or ranks say otherwise. */
public final class LayoutChoice {
    /** For batch axes that have no known meaning. */
    static final String FREE_LETTERS = "abcdeghijklmnopqvwxyz";

    private static final String TOOLBOX = "fsrt,fsr";

    private final StoredArray h;
    private final StoredArray y;
    private final LayoutFlags flags;
    private final boolean gridNames;

    /** {@code gridNames} says that the arrays have the names that the 5G Toolbox or Sionna gives to a grid's. */
    public LayoutChoice(StoredArray h, StoredArray y, LayoutFlags flags, boolean gridNames) {
        this.h = h;
        this.y = y;
        this.flags = flags;
        this.gridNames = gridNames;
    }

    /** The layout. Each hint is what another array of the capture says about a list's sizes. */
    public CaptureLayout choose(List<Predicate<ListLayout>> hints, Reporter reporter) {
        if (flags.slots() && flags.axes() == null) {
            return checked(
                    new SlotChoice(y, gridNames)
                            .axes(h.shape().length).stream()
                                    .flatMap(axes -> reading(axes).stream())
                                    .findFirst()
                                    .orElseThrow(() -> noSlots("H of shape (subcarriers, nr, nt)", "frt,sfr")),
                    reporter);
        }
        return checked(listOrGrid(hints, reporter), reporter);
    }

    /** The layout where the first array is not H but the pilots. */
    public CaptureLayout chooseByPilots(Reporter reporter) {
        PilotLayouts layouts = new PilotLayouts(h, y, flags);
        if (flags.axes() != null) {
            return checked(
                    layouts.grid(flags.axes())
                            .orElseThrow(() -> new IllegalArgumentException("the pilots must have y's axes, with"
                                    + " streams in place of antennas" + flags.clause() + ", but " + shapes())),
                    reporter);
        }
        if (!flags.slots() && !gridNames && Shapes.squeezed(y.shape()).length <= 2 && y.shape().length <= 3) {
            return layouts.list();
        }
        // Only slots are known to be in NumPy's order: any other grid might have its subcarriers first.
        boolean known = flags.slots() || gridNames || y.form() == Form.MATLAB;
        GridLayout grid = new SlotChoice(y, gridNames).withoutChannels(layouts::grid, reporter);
        if (grid == null) {
            throw noSlots("pilots of shape (symbols, subcarriers, nt)", "sfr");
        }
        if (!known && !grid.isSionna()) {
            throw new IllegalArgumentException(shapes() + ": name the axes of y, as in --axes sfr");
        }
        return checked(grid, reporter);
    }

    private IllegalArgumentException noSlots(String beside, String axes) {
        return new IllegalArgumentException("expected y of shape (symbols, subcarriers, nr) and " + beside
                + flags.clause() + ", but " + shapes() + "; name other axes as in --axes " + axes
                + (y.shape().length == 5 ? ", or save Sionna's effective_subcarrier_ind" : ""));
    }

    private CaptureLayout checked(CaptureLayout layout, Reporter reporter) {
        BatchGrid grid = layout.grid();
        if (flags.slots() && (!grid.letters().contains("s") || grid.frequencyAxis() < 0)) {
            throw new IllegalArgumentException(
                    "a slot's y needs the axes s for its symbols and f for its subcarriers" + flags.clause());
        }
        int receivers = grid.letters().indexOf('u');
        if (layout instanceof GridLayout named
                && named.isSionna()
                && receivers >= 0
                && layout.sizes().streams() > 1) {
            reporter.warn(y + " has " + grid.shape()[receivers] + " receivers, and each decides all "
                    + layout.sizes().streams() + " streams: in a downlink, the other users' streams are in the outputs"
                    + " and the error rates too; keep each receiver's own streams from the outputs");
        }
        return layout;
    }

    private CaptureLayout listOrGrid(List<Predicate<ListLayout>> hints, Reporter reporter) {
        if (flags.axes() != null) {
            GridLayout named = new GridLayout(h.paired(), y, flags.axes());
            if (!flags.allow(named.sizes())) {
                throw new IllegalArgumentException(
                        "the shapes give " + named.sizes() + ", which cannot be" + flags.clause());
            }
            return named;
        }
        List<GridLayout> grids = flags.axis() == null ? grids() : List.of();
        if (gridNames && grids.size() == 1) {
            return grids.getFirst();
        }
        ListInference lists = new ListInference(flags);
        ListLayout list;
        try {
            list = lists.ofCapture(h, y, hints);
        } catch (IllegalArgumentException refusal) {
            GridLayout grid = onlyGrid(grids, refusal);
            if (lists.wasAmbiguous() && !grid.isSionna()) {
                // NumPy's broadcasting is the rule outside MATLAB, which has none.
                if (h.form() == Form.MATLAB || y.form() == Form.MATLAB) {
                    throw new IllegalArgumentException(
                            refusal.getMessage() + ", or for a grid --axes " + grid.axes(), refusal);
                }
                reporter.warn(shapes() + ", which is read as a grid [" + grid.sizes() + "]; give --axes " + grid.axes()
                        + " if it is one, and --batch-axis, --tx and --rx if it is a list");
            }
            return grid;
        }
        for (GridLayout grid : grids) {
            if (!grid.sizes().equals(list.sizes())) {
                // Squeezing Sionna's axes makes subcarriers into antennas.
                if (grid.isSionna()) {
                    return grid;
                }
                warn(list, grid.axes(), "a grid [" + grid.sizes() + "]", reporter);
            }
        }
        if (mayBeOneAntenna() && flags.axis() == null) {
            warn(list, "fs,fs", "the grid of one antenna", reporter);
        }
        return list;
    }

    private void warn(ListLayout list, String axes, String other, Reporter reporter) {
        if (flags.receiveAntennas() == null) {
            reporter.warn(shapes() + ", which is read as [" + list.sizes() + "]; give --axes " + axes + " if it is "
                    + other + ", and --rx " + list.sizes().receiveAntennas() + " if not");
        }
    }

    private GridLayout onlyGrid(List<GridLayout> grids, IllegalArgumentException refusal) {
        if (grids.size() > 1) {
            throw new IllegalArgumentException(shapes() + ", which can be read in several ways: give "
                    + grids.stream().map(grid -> "--axes " + grid.axes()).collect(Collectors.joining(" or ")));
        }
        if (grids.isEmpty()) {
            String advice = mayBeOneAntenna()
                    ? "; for the grid of one antenna, give --axes fs,fs"
                    : y.shape().length > 2 || h.shape().length > 3
                            ? "; for a grid, name its axes as in --axes frt,sfr"
                            : "";
            throw new IllegalArgumentException(refusal.getMessage() + advice, refusal);
        }
        return grids.getFirst();
    }

    private List<GridLayout> grids() {
        int hRank = h.shape().length;
        int yRank = y.shape().length;
        if (hRank == 7 && yRank == 5) {
            return reading(GridLayout.SIONNA).stream().toList();
        }
        List<GridLayout> grids = new ArrayList<>();
        boolean full = hRank == 4 || Shapes.squeezed(y.shape()).length == 3 || gridNames;
        if (full
                && (h.form() == Form.MATLAB || gridNames)
                && yRank >= 2
                && yRank <= 3
                && hRank >= yRank
                && hRank <= 4) {
            boolean sameGrid = Arrays.equals(h.shape(), 0, 2, y.shape(), 0, 2);
            reading("fsrt".substring(0, hRank) + "," + "fsr".substring(0, yRank))
                    .filter(_ -> sameGrid || hRank == 4)
                    .ifPresent(grids::add);
        }
        boolean settled =
                !grids.isEmpty() && (gridNames || grids.getFirst().axes().equals(TOOLBOX));
        if (!settled && yRank > 2 && yRank <= FREE_LETTERS.length() && hRank >= 2 && hRank <= yRank + 1) {
            String batch = FREE_LETTERS.substring(0, yRank - 1);
            reading(batch.substring(yRank + 1 - hRank) + "rt," + batch + "r").ifPresent(grids::add);
        }
        return grids;
    }

    private Optional<GridLayout> reading(String axes) {
        try {
            return Optional.of(new GridLayout(h.paired(), y, axes)).filter(grid -> flags.allow(grid.sizes()));
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    /** MATLAB drops the last axes of K×L×1×1 and K×L×1. */
    private boolean mayBeOneAntenna() {
        return h.form() == Form.MATLAB
                && Arrays.equals(h.shape(), y.shape())
                && y.shape().length == 2
                && Shapes.squeezed(y.shape()).length == 2;
    }

    private String shapes() {
        return h + " has " + h.describeShape() + " and " + y + " has " + y.describeShape();
    }
}
