package org.pnmimo.track.loop;

import java.util.Arrays;

/** The steps in hand, numbered from the start of their frame. */
final class Window {
    /** The oldest step that is not finished. Some before it stay, as its neighbours. */
    long first;
    /** The first step that has not been taken in. Its course and its past are set. */
    long frontier;
    /** The step that is being loaded. */
    long end;

    private final Step[] ring;
    private long base;

    Window(PhaseSpace space, int steps, boolean followsChannel) {
        ring = new Step[steps + 1];
        Arrays.setAll(ring, _ -> new Step(space, followsChannel));
    }

    Step at(long n) {
        return ring[slot(n)];
    }

    /** A place for the step in any array of {@link #slots}. */
    int slot(long n) {
        int place = (int) (n - base);
        return place < 0 ? place + ring.length : place >= ring.length ? place - ring.length : place;
    }

    int slots() {
        return ring.length;
    }

    /** The first step with pilots from this one on, or else {@link #end}. */
    long nextPilots(long from) {
        long n = from;
        while (n < end && !at(n).hasPilots) {
            n++;
        }
        return Math.min(n, end);
    }

    void finishBefore(long n) {
        first = n;
        base = n - n % ring.length;
    }

    void clear() {
        finishBefore(0);
        frontier = 0;
        end = 0;
    }
}
