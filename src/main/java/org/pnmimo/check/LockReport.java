package org.pnmimo.check;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.track.Lock;
import org.pnmimo.track.Track;

/** Where a tracker lost lock, what no pilot confirms, and where it met more noise than was stated. Any thread may add to it, each frame in its order. */
public final class LockReport {
    private static final int MAX_NAMED = 5;
    /** The noise is worth a warning if it is 3 dB above what was stated, in one step of twenty. */
    private static final double NOISY_RATIO = 2;

    private static final double NOISY_SHARE = 0.05;

    private record Stretch(long frame, long first, long last) {}

    private final FrameLayout frames;
    /** The earliest stretches, and one more to show that the list goes on. */
    private final TreeSet<Stretch> earliest =
            new TreeSet<>(Comparator.comparingLong(Stretch::frame).thenComparingLong(Stretch::first));

    private long lost;
    private long unconfirmed;
    private long noisy;
    private long noisyTenthsDb;

    public LockReport(FrameLayout frames) {
        this.frames = frames;
    }

    /** Counts the next steps of a frame. */
    public synchronized void add(long frame, Track track) {
        for (int step = 0; step < track.steps(); step++) {
            unconfirmed += track.lock(step) == Lock.UNCONFIRMED ? 1 : 0;
            if (track.lock(step) == Lock.LOST) {
                addLost(frame, track.firstStep() + step);
            } else if (track.noiseRatio(step) >= NOISY_RATIO) {
                noisy++;
                noisyTenthsDb += Math.round(100 * StrictMath.log10(track.noiseRatio(step)));
            }
        }
    }

    /** The counts of steps, by name. */
    public synchronized SequencedMap<String, Long> cells() {
        SequencedMap<String, Long> cells = new LinkedHashMap<>();
        cells.put("steps", frames.steps());
        cells.put("lost", lost);
        cells.put("unconfirmed", unconfirmed);
        return cells;
    }

    /** Says what the user should know, once all steps are counted. */
    public synchronized void tell(Reporter reporter, boolean hasPilots, boolean learnt) {
        if (lost > 0) {
            reporter.warn("lock was lost in " + lost + " of " + frames.steps() + " steps, counted from 0: "
                    + earliest.stream().limit(MAX_NAMED).map(this::describe).collect(Collectors.joining(", "))
                    + (earliest.size() > MAX_NAMED ? " and more, which the output lock marks" : "")
                    + "; their LLRs are 0. Look for a gap in the signal, or an offset beyond --max-offset"
                    + (learnt ? "" : "; if the SNR or the walks may be wrong, try --learn in their place"));
        }
        if (noisy > NOISY_SHARE * frames.steps()) {
            reporter.warn("in " + noisy + " of " + frames.steps() + " steps the residuals show about "
                    + Math.round(noisyTenthsDb / 10.0 / noisy) + " dB more noise than was "
                    + (learnt ? "learnt" : "stated") + ", and the LLRs allow for that. Look for an echo, a DC offset,"
                    + " I/Q imbalance, interference, a sampling clock that is off (save bins), or a gain that changes"
                    + (learnt ? "" : "; --learn finds the noise, and follows an H that is wrong or drifts"));
        }
        if (!hasPilots || (unconfirmed > 0 && lost + unconfirmed == frames.steps())) {
            reporter.note((hasPilots ? "without pilots on every stream" : "without pilots")
                    + ", a slip by a symmetry of the constellation, such as a quarter turn of QAM, would not show"
                    + (lost > 0 ? ": all that follows a loss of lock in its frame may be turned" : ""));
        }
    }

    private void addLost(long frame, long step) {
        lost++;
        Stretch stretch = new Stretch(frame, step, step);
        Stretch before = earliest.lower(stretch);
        if (before != null && before.frame == frame && before.last == step - 1) {
            earliest.remove(before);
            stretch = new Stretch(frame, before.first, step);
        }
        earliest.add(stretch);
        if (earliest.size() > MAX_NAMED + 1) {
            earliest.pollLast();
        }
    }

    private String describe(Stretch stretch) {
        return stretch.first
                + (stretch.last > stretch.first ? " to " + stretch.last : "")
                + (frames.count() > 1 ? " of frame " + stretch.frame : "");
    }
}
