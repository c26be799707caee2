package org.pnmimo.plot;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pnmimo.ofdm.Spectrum;

/** One slot's constellation before and after its leaks are taken out, and the oscillators' spectrum. */
public final class SlotChart {
    private static final int PANEL_PIXELS = 440;
    private static final double REACH = 1.4;

    private final PenPath before = new PenPath();
    private final PenPath after = new PenPath();
    private final List<String> notes = new ArrayList<>();
    private @Nullable Graph spectrum;
    private boolean empty = true;

    /** Adds one symbol as it is with its common phase alone removed, and as the receiver leaves it. */
    public void add(double beforeRe, double beforeIm, double afterRe, double afterIm) {
        if (isShown(beforeRe, beforeIm) && isShown(afterRe, afterIm)) {
            before.to(beforeRe, beforeIm);
            after.to(afterRe, afterIm);
            empty = false;
        }
    }

    /** Adds a spectrum between two offsets. */
    public void spectrum(String title, Spectrum drawn, double fromHz, double toHz) {
        PenPath trace = new PenPath();
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (double offsetHz = fromHz; offsetHz <= toHz; offsetHz *= Math.sqrt(2)) {
            double level = drawn.dbcPerHz(offsetHz);
            trace.to(offsetHz / 1e6, level);
            lowest = Math.min(lowest, level);
            highest = Math.max(highest, level);
        }
        if (Double.isFinite(lowest)) {
            spectrum = new Graph(title, "offset (MHz)", "dBc/Hz", PANEL_PIXELS, PANEL_PIXELS)
                    .logXRange(fromHz / 1e6, toHz / 1e6)
                    .yRange(10 * Math.floor(lowest / 10), 10 * Math.floor(highest / 10) + 10)
                    .withoutLegend()
                    .draw(Pen.BROAD, trace);
        }
    }

    public void note(String text) {
        notes.add(text);
    }

    public Picture draw() {
        if (empty) {
            throw new IllegalArgumentException("the first slot has no data to draw");
        }
        List<Graph> panels = new ArrayList<>(
                List.of(constellation("Common phase removed", before), constellation("Leaks removed", after)));
        if (spectrum != null) {
            panels.add(spectrum);
        }
        return Picture.of(panels, notes.toArray(String[]::new));
    }

    private static boolean isShown(double re, double im) {
        return Math.abs(re) <= REACH && Math.abs(im) <= REACH;
    }

    private static Graph constellation(String title, PenPath points) {
        return new Graph(title, "I", "Q", PANEL_PIXELS, PANEL_PIXELS)
                .xRange(-REACH, REACH)
                .yRange(-REACH, REACH)
                .markerPixels(2)
                .withoutLegend()
                .draw(Pen.DOTS.in(Pen.numbered(3)), points);
    }
}
