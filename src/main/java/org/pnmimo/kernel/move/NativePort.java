package org.pnmimo.kernel.move;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Entries;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.backend.Imaged;
import org.pnmimo.kernel.backend.NativeCalls;

/**
 * The native back end's port. Native code converts any type and layout where it lies. But a call that may be long cannot
 * hold an array of the heap in place, so for such calls those entries go through a copy.
 */
public final class NativePort extends Port implements Imaged {
    // The words of the image, as ports.h has them.
    private static final int CARRIER = 1;
    private static final int ORIGIN = 2;
    private static final int ENTRY_STEP = 3;
    private static final int ELEMENT_STEP = 4;

    private final NativeCalls calls;
    private final int length;
    private final int capacity;
    private final boolean brief;
    private final MemorySegment image;
    private final long[] words = new long[ELEMENT_STEP + 1];

    private @Nullable Entries buffer;
    private MemorySegment window = MemorySegment.NULL;
    private boolean inPlace = true;
    private int count;

    /** For up to {@code capacity} entries of {@code length} numbers. */
    public NativePort(NativeCalls calls, int length, int capacity, boolean brief) {
        this.calls = calls;
        this.length = length;
        this.capacity = capacity;
        this.brief = brief;
        image = calls.memory().allocate((long) words.length * Long.BYTES, Long.BYTES);
        set(CARRIER, -1);
    }

    @Override
    public void open(@Nullable Entries buffer, int from, int to) {
        this.buffer = buffer;
        inPlace = buffer == null || brief || buffer.numbers().segment().isNative();
        if (buffer == null) {
            set(CARRIER, -1);
            return;
        }
        count = inPlace ? buffer.count() : to - from;
        if (!inPlace && window.byteSize() == 0) {
            window = calls.memory().allocate((long) length * capacity * Double.BYTES, 64);
        }
        set(CARRIER, buffer.numbers().carrier().code());
        set(ORIGIN, inPlace ? 0 : from);
        set(ENTRY_STEP, buffer.planar() ? 1 : length);
        set(ELEMENT_STEP, buffer.planar() ? count : 1);
    }

    @Override
    public void read(@Nullable Entries buffer, int from, int to) {
        open(buffer, from, to);
        if (!inPlace) {
            copy(false);
        }
    }

    @Override
    public void flush() {
        if (!inPlace) {
            copy(true);
        }
    }

    @Override
    public boolean isOpen() {
        return buffer != null;
    }

    @Override
    public double get(int entry, int element) {
        return Objects.requireNonNull(buffer).get(entry, element);
    }

    @Override
    public long image() {
        return image.address();
    }

    /** Where native code finds the entries. */
    MemorySegment base() {
        return buffer == null ? MemorySegment.NULL : inPlace ? buffer.numbers().segment() : window;
    }

    @Override
    void toLane(int entry, int lane, Matrix matrix) {
        for (int element = 0; element < length; element++) {
            matrix.put(lane, element / matrix.columns, element % matrix.columns, get(entry, element));
        }
    }

    @Override
    void gather(int entry, int step, int used, int element, int count, Matrix matrix, int at) {
        move(false, entry, step, used, element, count, matrix, at);
    }

    @Override
    void scatter(int entry, int step, int used, Matrix matrix) {
        move(true, entry, step, used, 0, length, matrix, 0);
    }

    private void move(boolean outwards, int entry, int step, int used, int element, int count, Matrix matrix, int at) {
        long start = (entry - words[ORIGIN]) * words[ENTRY_STEP] + element * words[ELEMENT_STEP];
        calls.move(
                outwards,
                Objects.requireNonNull(buffer).numbers().carrier(),
                base(),
                start,
                step * words[ENTRY_STEP],
                words[ELEMENT_STEP],
                used,
                matrix,
                at,
                count);
    }

    private void copy(boolean outwards) {
        Entries entries = Objects.requireNonNull(buffer);
        MemorySegment numbers = entries.numbers().segment();
        long size = entries.numbers().carrier().bytes();
        long bytes = size * count * (entries.planar() ? 1 : length);
        long at = size * entries.index((int) words[ORIGIN], 0);
        // A large H has thousands of short planes, and Java's copy takes 50 ns for each.
        if (entries.planar() && outwards) {
            calls.copyPlanes(window, 0, bytes, numbers, at, size * entries.count(), bytes, length);
        } else if (entries.planar()) {
            calls.copyPlanes(numbers, at, size * entries.count(), window, 0, bytes, bytes, length);
        } else if (outwards) {
            MemorySegment.copy(window, 0, numbers, at, bytes);
        } else {
            MemorySegment.copy(numbers, at, window, 0, bytes);
        }
    }

    /** Before the JIT has seen it, a write to native memory takes as long as several vectors. */
    private void set(int word, long value) {
        if (words[word] != value) {
            words[word] = value;
            image.setAtIndex(JAVA_LONG, word, value);
        }
    }
}
