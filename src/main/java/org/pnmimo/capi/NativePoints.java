package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;

/** A link's constellations where C can read them, for as long as this object is reachable. */
final class NativePoints {
    private final Arena arena = Arena.ofAuto();
    private final MemorySegment widest;
    private final MemorySegment byStream;

    NativePoints(Link link) {
        widest = copy(link.constellation());
        byStream = arena.allocate(JAVA_LONG, link.streams());
        for (int stream = 0; stream < link.streams(); stream++) {
            MemorySegment own = link.hasMixedQams() ? copy(link.constellation(stream)) : widest;
            byStream.setAtIndex(JAVA_LONG, stream, own.address());
        }
    }

    long widest() {
        return widest.address();
    }

    /** An array with a pointer for each stream. */
    long byStream() {
        return byStream.address();
    }

    private MemorySegment copy(Constellation constellation) {
        double[] parts = new double[2 * constellation.size()];
        for (int symbol = 0; symbol < constellation.size(); symbol++) {
            parts[2 * symbol] = constellation.real(symbol);
            parts[2 * symbol + 1] = constellation.imaginary(symbol);
        }
        return arena.allocateFrom(JAVA_DOUBLE, parts);
    }
}
