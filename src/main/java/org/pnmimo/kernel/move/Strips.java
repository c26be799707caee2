package org.pnmimo.kernel.move;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.backend.NativeCalls;

/** Moves long runs of consecutive numbers between a buffer of any type and the lanes, one run for each lane. */
public final class Strips {
    /** The numbers of each lane that are converted at a time. */
    private static final int PIECE = 512;

    private final Mover mover;
    private final @Nullable NativeCalls calls;
    private final Numbers window;
    private final Map<Carrier, Numbers> uncast = new EnumMap<>(Carrier.class);

    public Strips(Kernels kernels) {
        mover = kernels.mover();
        calls = kernels.nativeCalls();
        window = Numbers.allocate(kernels.isSingle() ? Carrier.FLOAT : Carrier.DOUBLE, PIECE * kernels.lanes());
    }

    /**
     * Gives lane l of the first {@code used} the {@code count} numbers from {@code from + l * step} on, as its elements
     * from {@code first} on. The other lanes keep what they hold.
     */
    public void toLanes(Numbers source, long from, int step, int used, Matrix target, int first, int count) {
        if (calls != null) {
            calls.move(false, source.carrier(), source.segment(), from, step, 1, used, target, first, count);
            return;
        }
        if (source.isArray() && source.carrier() == window.carrier()) {
            transposeIn(source.array(), (int) from, step, used, target, first, count);
            return;
        }
        Object raw = windowOf(source.carrier());
        for (int done = 0; done < count; done += PIECE) {
            int length = Math.min(PIECE, count - done);
            for (int lane = 0; lane < used; lane++) {
                source.copyTo(from + (long) lane * step + done, raw, lane * length, length);
            }
            if (source.carrier() == Carrier.BYTE) {
                widen((byte[]) raw, used * length);
            } else if (source.carrier() != window.carrier()) {
                Casts.cast(mover, raw, window.array(), used * length);
            }
            transposeIn(window.array(), 0, length, used, target, first + done, length);
        }
    }

    /** The reverse, into floats or doubles. */
    public void fromLanes(Matrix source, int first, int count, int used, Numbers target, long to, int step) {
        if (calls != null) {
            calls.move(true, target.carrier(), target.segment(), to, step, 1, used, source, first, count);
            return;
        }
        if (target.isArray() && target.carrier() == window.carrier()) {
            transposeOut(source, first, count, used, target.array(), (int) to, step);
            return;
        }
        Object raw = windowOf(target.carrier());
        for (int done = 0; done < count; done += PIECE) {
            int length = Math.min(PIECE, count - done);
            transposeOut(source, first + done, length, used, window.array(), 0, length);
            if (target.carrier() != window.carrier()) {
                Casts.cast(mover, window.array(), raw, used * length);
            }
            for (int lane = 0; lane < used; lane++) {
                target.copyFrom(raw, lane * length, to + (long) lane * step + done, length);
            }
        }
    }

    private void transposeIn(Object source, int from, int step, int used, Matrix target, int first, int count) {
        int lanes = target.lanes;
        if (source instanceof float[] floats) {
            mover.transpose(floats, from, step, target.singles, first * lanes, lanes, used, count);
        } else {
            mover.transpose((double[]) source, from, step, target.data, first * lanes, lanes, used, count);
        }
    }

    private void transposeOut(Matrix source, int first, int count, int used, Object target, int to, int step) {
        int lanes = source.lanes;
        if (target instanceof float[] floats) {
            mover.transpose(source.singles, first * lanes, lanes, floats, to, step, count, used);
        } else {
            mover.transpose(source.data, first * lanes, lanes, (double[]) target, to, step, count, used);
        }
    }

    private void widen(byte[] bytes, int count) {
        if (window.array() instanceof float[] floats) {
            for (int i = 0; i < count; i++) {
                floats[i] = bytes[i];
            }
        } else {
            double[] doubles = (double[]) window.array();
            for (int i = 0; i < count; i++) {
                doubles[i] = bytes[i];
            }
        }
    }

    private Object windowOf(Carrier carrier) {
        Numbers numbers = carrier == window.carrier() ? window : uncast.get(carrier);
        if (numbers == null) {
            numbers = Numbers.allocate(carrier, (int) window.length());
            uncast.put(carrier, numbers);
        }
        return numbers.array();
    }
}
