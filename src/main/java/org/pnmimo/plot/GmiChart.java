package org.pnmimo.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The information that a decoder can get from each bit's LLR, against SNR. */
public final class GmiChart {
    private final String title;
    private final Map<String, SortedMap<Double, Double>> curves = new LinkedHashMap<>();
    private final List<String> notes =
            new ArrayList<>(List.of("A good code works where its rate is a little below the GMI."));

    public GmiChart(String title) {
        this.title = title;
    }

    public void add(String curve, double snrDb, double gmi) {
        if (!Double.isFinite(snrDb) || !Double.isFinite(gmi)) {
            throw new IllegalArgumentException(
                    curve + " must have a finite GMI at a finite SNR, found " + gmi + " at " + snrDb + " dB");
        }
        curves.computeIfAbsent(curve, _ -> new TreeMap<>()).put(snrDb, gmi);
    }

    /** Adds a line of text under the chart. */
    public void note(String text) {
        notes.add(text);
    }

    public Picture draw() {
        if (curves.isEmpty()) {
            throw new IllegalArgumentException("there is no GMI to draw");
        }
        Graph graph = new Graph(title, "SNR (dB)", "GMI per bit", Math.max(760, 9 * title.length() + 160), 480);
        double lowest = 0.9;
        int number = 0;
        for (Map.Entry<String, SortedMap<Double, Double>> curve : curves.entrySet()) {
            PenPath trace = new PenPath();
            curve.getValue().forEach(trace::to);
            graph.draw(curve.getKey(), Pen.numbered(number++), trace);
            lowest = Math.min(lowest, Collections.min(curve.getValue().values()));
        }
        return Picture.of(List.of(graph.yRange(Math.floor(10 * lowest) / 10, 1)), notes.toArray(String[]::new));
    }
}
