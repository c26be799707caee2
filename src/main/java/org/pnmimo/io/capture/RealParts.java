package org.pnmimo.io.capture;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Rearranged;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.layout.LayoutChoice;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.model.Constellation;

/** Tells a real link from a complex one that was saved as real and imaginary parts: a real y carries no QAM. */
final class RealParts {
    private RealParts() {}

    /** {@code beside} is H, or the pilots without it. {@code points} is the constellation that the flags give. */
    static boolean areOnLastAxis(
            CaptureArrays arrays,
            StoredArray beside,
            LayoutFlags flags,
            @Nullable Constellation points,
            Resources resources)
            throws IOException {
        StoredArray y = arrays.received();
        int rank = y.shape().length;
        if (rank < 2
                || !Rearranged.mayBeParts(beside)
                || !Rearranged.mayBeParts(y)
                || flags.namesReceived(rank)
                || (points != null && isReal(points))) {
            return false;
        }
        if (points == null && arrays.findNeeded("qam").isEmpty() && fitAsReal(beside, y, flags)) {
            resources
                    .reporter()
                    .warn(beside + " and " + y + " are read as real, with no constellation to say otherwise;"
                            + " if their last axes are real and imaginary parts, give --qam");
            return false;
        }
        resources.reporter().note("took the last axis of " + beside + " and " + y + " as real and imaginary parts");
        return true;
    }

    private static boolean fitAsReal(StoredArray h, StoredArray y, LayoutFlags flags) {
        try {
            new LayoutChoice(h, y, flags, false).choose(List.of(), Reporter.SILENT);
            return true;
        } catch (IllegalArgumentException _) {
            return false;
        }
    }

    /** BPSK's second point is real only up to the rounding of sin π. */
    private static boolean isReal(Constellation points) {
        return IntStream.range(0, points.size())
                .allMatch(point -> Math.abs(points.imaginary(point)) <= 2 * Math.ulp(points.real(point)));
    }
}
