package org.pnmimo.io.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.array.Sizes;

/** What the user said about a file's layout; null where nothing. */
public record LayoutFlags(
        @Nullable Integer streams,
        @Nullable Integer receiveAntennas,
        @Nullable BatchAxis axis,
        @Nullable String axes,
        boolean slots) {
    /** Refuses sizes that no link has. */
    public LayoutFlags {
        new Sizes(0, receiveAntennas == null ? 1 : receiveAntennas, streams == null ? 1 : streams)
                .requireWithinLimits("--tx and --rx");
        if (axis != null && axes != null) {
            throw new IllegalArgumentException("--axes names every axis: leave out --batch-axis");
        }
    }

    public LayoutFlags(
            @Nullable Integer streams,
            @Nullable Integer receiveAntennas,
            @Nullable BatchAxis axis,
            @Nullable String axes) {
        this(streams, receiveAntennas, axis, axes, false);
    }

    /** The same for OFDM slots, whose y has symbols and subcarriers. */
    public LayoutFlags forSlots() {
        if (axis != null) {
            throw new IllegalArgumentException("a slot is a grid: give --axes in place of --batch-axis");
        }
        return new LayoutFlags(streams, receiveAntennas, null, axes, true);
    }

    /** Whether {@code --axes} has a letter for each of this many axes of y. */
    public boolean namesReceived(int rank) {
        return axes != null && axes.length() - axes.indexOf(',') - 1 == rank;
    }

    /** Whether the axes could be Sionna's. */
    public boolean allowSionna() {
        return axes == null || ("," + GridLayout.SIONNA).endsWith("," + axes.toLowerCase(Locale.ROOT));
    }

    boolean allow(Sizes sizes) {
        return (streams == null || streams == sizes.streams())
                && (receiveAntennas == null || receiveAntennas == sizes.receiveAntennas());
    }

    /** The flags as the end of a sentence; empty if there are none. */
    String clause() {
        List<String> given = new ArrayList<>();
        if (streams != null) {
            given.add("--tx " + streams);
        }
        if (receiveAntennas != null) {
            given.add("--rx " + receiveAntennas);
        }
        if (axis != null) {
            given.add("--batch-axis " + axis);
        }
        if (axes != null) {
            given.add("--axes " + axes);
        }
        return given.isEmpty() ? "" : " with " + String.join(" ", given);
    }
}
