package org.pnmimo.io.layout;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Strides;

/** A grid as time passes: separate frames, each a run of steps, each of the vectors that share their phases. */
public final class FrameLayout {
    private static final int MAX_VECTORS_PER_STEP = 65_536;

    private final BatchGrid grid;
    private final Strides order;
    private final int block;
    private final int vectorsPerStep;
    private final long vectorsPerFrame;
    /** Where each frame of a broken list starts, and then where the list ends. Empty if the frames are the grid's. */
    private final long[] firstVectors;

    private final long[] firstSteps;

    /**
     * {@code block} is the number of consecutive vectors in a step, or null where the user gave none. In a list, a new
     * frame starts at each of the {@code breaks}, which rise and lie inside it.
     */
    public FrameLayout(BatchGrid grid, @Nullable Integer block, long... breaks) {
        this.grid = grid;
        if (grid.timeAxis() < 0 && grid.shape().length > 1) {
            throw new IllegalArgumentException("--track cannot tell which of y's " + grid.shape().length
                    + " batch axes is time: name it s, and any subcarriers f, as in --axes frt,sfr");
        }
        order = grid.inTimeOrder();
        long subcarriers = order.length(order.rank() - 1);
        if (block != null && (block < 1 || block > MAX_VECTORS_PER_STEP)) {
            throw new IllegalArgumentException("--block must be 1 to " + MAX_VECTORS_PER_STEP + ", found " + block);
        }
        if (block != null && subcarriers > 1 && block != subcarriers) {
            throw new IllegalArgumentException(
                    "the " + subcarriers + " vectors along f share their phases already: leave out --block");
        }
        if (subcarriers > MAX_VECTORS_PER_STEP) {
            throw new IllegalArgumentException(
                    "--track takes at most " + MAX_VECTORS_PER_STEP + " subcarriers, found " + subcarriers);
        }
        this.block = block == null || subcarriers > 1 ? 1 : block;
        vectorsPerStep = (int) Math.max(subcarriers, this.block);
        boolean broken = breaks.length > 0 && grid.shape().length == 1 && grid.timeAxis() == 0;
        firstVectors = new long[broken ? breaks.length + 2 : 0];
        firstSteps = new long[firstVectors.length];
        long longest = broken ? 0 : order.length(order.rank() - 2) * subcarriers;
        for (int frame = 1; frame < firstVectors.length; frame++) {
            firstVectors[frame] = frame <= breaks.length ? breaks[frame - 1] : grid.vectors();
            long length = firstVectors[frame] - firstVectors[frame - 1];
            firstSteps[frame] = firstSteps[frame - 1] + Math.ceilDiv(length, vectorsPerStep);
            longest = Math.max(longest, length);
        }
        vectorsPerFrame = longest;
    }

    public long count() {
        if (isBroken()) {
            return firstVectors.length - 1L;
        }
        return vectorsPerFrame == 0 ? 0 : grid.vectors() / vectorsPerFrame;
    }

    /** Of the longest frame. */
    public long vectorsPerFrame() {
        return vectorsPerFrame;
    }

    public long vectorsIn(long frame) {
        return isBroken() ? firstVectors[(int) frame + 1] - firstVectors[(int) frame] : vectorsPerFrame;
    }

    /** The last step of a frame may have fewer. */
    public int vectorsPerStep() {
        return vectorsPerStep;
    }

    /** Of the longest frame. */
    public long stepsPerFrame() {
        return Math.ceilDiv(vectorsPerFrame, vectorsPerStep);
    }

    /** The number in the grid of the vector at a place in a frame. */
    public long vector(long frame, long place) {
        return isBroken() ? firstVectors[(int) frame] + place : order.offset(frame * vectorsPerFrame + place);
    }

    /** The grid's shape with steps for its time, and without its subcarriers. */
    public long[] stepShape() {
        if (isBroken()) {
            return new long[] {firstSteps[firstSteps.length - 1]};
        }
        long[] shape = grid.shape();
        long[] steps = IntStream.range(0, shape.length)
                .filter(axis -> axis != grid.frequencyAxis())
                .mapToLong(axis -> axis == grid.timeAxis() ? stepsPerFrame() : shape[axis])
                .toArray();
        return steps.length == 0 ? new long[] {1} : steps;
    }

    public long steps() {
        return Shapes.size(stepShape());
    }

    /** The row-major place in {@link #stepShape} of a vector's step. */
    public long stepOf(long vector) {
        if (isBroken()) {
            int found = Arrays.binarySearch(firstVectors, vector);
            int frame = found >= 0 ? found : -found - 2;
            return firstSteps[frame] + (vector - firstVectors[frame]) / block;
        }
        Strides numbers = grid.inOrder();
        long step = 0;
        for (int axis = 0; axis < numbers.rank(); axis++) {
            long index = vector / numbers.step(axis) % numbers.length(axis);
            if (axis == grid.timeAxis()) {
                step = step * stepsPerFrame() + index / block;
            } else if (axis != grid.frequencyAxis()) {
                step = step * numbers.length(axis) + index;
            }
        }
        return step;
    }

    private boolean isBroken() {
        return firstVectors.length > 0;
    }
}
