package org.pnmimo.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.List;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** How a line looks. Numbered pens differ in marker and dash too, so that a chart survives a grey printer. */
public record Pen(Color colour, Marker marker, BasicStroke stroke) {
    /** Okabe and Ito's palette, which colour-blind readers can tell apart. */
    private static final List<Integer> COLOURS =
            List.of(0xE69F00, 0xD55E00, 0xCC79A7, 0x0072B2, 0x56B4E9, 0x009E73, 0x000000, 0x777777);

    private static final List<Marker> MARKERS = List.of(
            SeriesMarkers.TRIANGLE_UP,
            SeriesMarkers.SQUARE,
            SeriesMarkers.TRIANGLE_DOWN,
            SeriesMarkers.CIRCLE,
            SeriesMarkers.TRAPEZOID,
            SeriesMarkers.DIAMOND,
            SeriesMarkers.CROSS,
            SeriesMarkers.PLUS);

    private static final List<BasicStroke> STROKES = List.of(
            dashes(4, 4),
            dashes(12, 5),
            dashes(9, 3, 2, 3),
            dashes(),
            dashes(8, 3, 2, 3, 2, 3),
            dashes(16, 3, 5, 3),
            dashes(2, 3),
            dashes(2, 8));

    /** How many pens differ in every respect. Later ones mix the same colours, markers and dashes anew. */
    static final int DISTINCT = COLOURS.size();

    public static final Pen BROAD = new Pen(
            numbered(4).colour, SeriesMarkers.NONE, new BasicStroke(4, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    public static final Pen DASHED = numbered(0).lineOnly().in(numbered(1));
    public static final Pen DOTS = numbered(3).markersOnly().in(numbered(6));

    public static Pen numbered(int number) {
        int round = number / DISTINCT;
        return new Pen(
                new Color(COLOURS.get(number % DISTINCT)),
                MARKERS.get((number + 3 * round) % DISTINCT),
                STROKES.get((number + 5 * round) % DISTINCT));
    }

    /** This pen in another's colour. */
    public Pen in(Pen other) {
        return new Pen(other.colour, marker, stroke);
    }

    public Pen lineOnly() {
        return new Pen(colour, SeriesMarkers.NONE, stroke);
    }

    public Pen markersOnly() {
        return new Pen(colour, marker, SeriesLines.NONE);
    }

    /** A thin solid line of this colour. */
    public Pen hairline() {
        return new Pen(colour, SeriesMarkers.NONE, new BasicStroke(1.2f));
    }

    private static BasicStroke dashes(float... pattern) {
        return new BasicStroke(
                2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern.length == 0 ? null : pattern, 0);
    }
}
