package org.pnmimo.kernel.move;

/** Which entry of a buffer each lane holds. The lanes from {@link #used} on are idle. */
public final class Places {
    /** The step of places that follow no rule. */
    static final int SCATTERED = -1;

    private final int[] scattered;
    int first;
    int step;
    private int used;

    public Places(int lanes) {
        scattered = new int[lanes];
    }

    public int used() {
        return used;
    }

    /** −1 for an idle lane. */
    public int entry(int lane) {
        return lane >= used ? -1 : step == SCATTERED ? scattered[lane] : first + lane * step;
    }

    public void setEvenly(int first, int step, int used) {
        this.first = first;
        this.step = step;
        this.used = used;
    }

    /** Makes the next {@link #follow} report a change. */
    public void forget() {
        used = 0;
    }

    /** Moves to the entries that serve some evenly spaced vectors, each a run of them, and tells whether any lane's has changed. */
    public boolean follow(Places vectors, int run) {
        if (run == 1) {
            setEvenly(vectors.first, vectors.step, vectors.used);
            return true;
        }
        boolean changed = used != vectors.used;
        int start = vectors.first / run;
        boolean oneRun = vectors.first + (vectors.used - 1) * vectors.step < (start + 1L) * run;
        if (oneRun || vectors.step == run) {
            changed |= first != start || step != (oneRun ? 0 : 1);
            setEvenly(start, oneRun ? 0 : 1, vectors.used);
            return changed;
        }
        for (int lane = 0; lane < vectors.used; lane++) {
            int entry = vectors.entry(lane) / run;
            changed |= entry != entry(lane);
            scattered[lane] = entry;
        }
        setEvenly(0, SCATTERED, vectors.used);
        return changed;
    }
}
