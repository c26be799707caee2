package org.pnmimo.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.pnmimo.check.ZeroForcing;

/**
 * Each stream's constellation before and after the phases are removed, and the phases over time. It keeps an even part
 * of a stream of any length. Complex numbers are interleaved, and phases are in radians, transmit first.
 */
public final class TrackingChart {
    private static final int MAX_STREAM_PANELS = 4;
    private static final int MAX_RECEIVE_LINES = 8;
    private static final int MAX_VECTORS = 2000;
    private static final int MAX_STEPS = 1000;
    private static final int PIXELS = 420;
    private static final int TICK_PIXELS = 44;
    private static final List<Integer> TRANSMIT_PENS = List.of(1, 3, 5, 6);
    private static final Pen BEFORE = new Pen(new Color(0xBBBBBB), Pen.DOTS.marker(), Pen.DOTS.stroke());
    private static final Pen AFTER = Pen.numbered(3).markersOnly();

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Symbols(double[] before, double[] after) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Moment(long step, double[] phasesRad, boolean lost) {}

    /** Keeps every item, then every second one, and so on. */
    private static final class Thinned<T> {
        final List<T> items = new ArrayList<>();
        private final int limit;
        private long seen;
        private long every = 1;

        Thinned(int limit) {
            this.limit = limit;
        }

        boolean wantsNext() {
            return seen++ % every == 0;
        }

        void add(T item) {
            items.add(item);
            if (items.size() == limit) {
                for (int i = 0; i < limit / 2; i++) {
                    items.set(i, items.get(2 * i));
                }
                items.subList(limit / 2, limit).clear();
                every *= 2;
            }
        }
    }

    private final int streams;
    private final int antennas;
    private final List<Symbols> symbols = new ArrayList<>();
    /** The vectors are picked at random, since every 2ᵏ-th could be the same subcarrier. */
    private final SplittableRandom picks = new SplittableRandom(1);

    private final List<String> remarks = new ArrayList<>();
    private final Thinned<Moment> moments = new Thinned<>(MAX_STEPS);
    private long vectors;
    private boolean tracked = true;
    private long steps;
    private long lostSteps;

    public TrackingChart(int streams, int antennas) {
        this.streams = streams;
        this.antennas = antennas;
    }

    /** Takes a vector's H (nr, nt) and y (nr), with its phases. One that is not finite is left out. */
    public void addVector(double[] channel, double[] received, double[] phasesRad) {
        long slot = vectors++ < MAX_VECTORS ? MAX_VECTORS - 1 : picks.nextLong(vectors);
        if (slot < MAX_VECTORS) {
            Symbols both = new Symbols(
                    ZeroForcing.equalise(channel, received),
                    ZeroForcing.equalise(ZeroForcing.turned(channel, antennas, phasesRad, 1), received));
            if (!DoubleStream.concat(DoubleStream.of(both.before), DoubleStream.of(both.after))
                    .allMatch(Double::isFinite)) {
                vectors--;
            } else if (symbols.size() < MAX_VECTORS) {
                symbols.add(both);
            } else {
                symbols.set((int) slot, both);
            }
        }
    }

    /** Takes the next step's phases, which are copied. */
    public void addStep(double[] phasesRad, boolean lost) {
        if (moments.wantsNext()) {
            moments.add(new Moment(steps, phasesRad.clone(), lost));
        }
        steps++;
        lostSteps += lost ? 1 : 0;
    }

    /** Takes, in place of steps, the phases that a vector has by itself. The places in time must rise. */
    public void addUntracked(long place, double[] phasesRad) {
        tracked = false;
        steps = place;
        addStep(phasesRad, false);
    }

    /** Adds a sentence below the picture. */
    public void note(String sentence) {
        remarks.add(sentence);
    }

    /** The panel of the phases is left out if no step was added. */
    public Picture draw() {
        List<Graph> panels = new ArrayList<>();
        List<String> notes = new ArrayList<>(List.of("Symbols are equalised by zero forcing."));
        double edge = edge();
        for (int stream = 0; stream < Math.min(streams, MAX_STREAM_PANELS); stream++) {
            panels.add(constellation(stream, edge));
        }
        if (streams > MAX_STREAM_PANELS) {
            notes.add("The first " + MAX_STREAM_PANELS + " of " + streams + " streams are drawn.");
        }
        if (steps > 0) {
            panels.add(phases());
            notes.add("Only the sum of a transmit and a receive phase can be observed."
                    + (antennas > MAX_RECEIVE_LINES
                            ? " The first " + MAX_RECEIVE_LINES + " receive antennas are drawn."
                            : ""));
        }
        if (lostSteps > 0) {
            notes.add("Lock was lost in " + lostSteps + " of " + steps + " steps, where the lines have gaps.");
        }
        notes.addAll(remarks);
        return Picture.of(panels, notes.toArray(String[]::new));
    }

    /** Beyond all but the wildest points, which a faded channel throws far out. */
    private double edge() {
        double[] sizes = symbols.stream()
                .flatMapToDouble(both -> DoubleStream.of(both.after))
                .map(Math::abs)
                .sorted()
                .toArray();
        return sizes.length == 0 ? 1 : Math.max(1.5 * sizes[sizes.length * 19 / 20], 1e-3);
    }

    private Graph constellation(int stream, double edge) {
        PenPath before = new PenPath();
        PenPath after = new PenPath();
        for (Symbols both : symbols) {
            addPoint(both.before, stream, edge, before);
            addPoint(both.after, stream, edge, after);
        }
        Graph graph = new Graph("Stream " + stream, "I", "Q", PIXELS, PIXELS + 40);
        graph.chart().getStyler().setXAxisTickMarkSpacingHint(TICK_PIXELS).setYAxisTickMarkSpacingHint(TICK_PIXELS);
        return graph.xRange(-edge, edge)
                .yRange(-edge, edge)
                .markerPixels(3)
                .legendBelow()
                .draw("before", BEFORE, before)
                .draw("phases removed", AFTER, after);
    }

    private static void addPoint(double[] x, int stream, double edge, PenPath trace) {
        if (Math.max(Math.abs(x[2 * stream]), Math.abs(x[2 * stream + 1])) <= edge) {
            trace.to(x[2 * stream], x[2 * stream + 1]);
        }
    }

    private Graph phases() {
        Graph graph = new Graph(
                        "Estimated phases", tracked ? "step" : "vector", "phase (degrees)", 4 * PIXELS / 3, PIXELS + 40)
                .legendBelow();
        graph.xRange(0, (double) steps).chart().getStyler().setXAxisTickMarkSpacingHint(2 * TICK_PIXELS);
        // XChart puts its ticks on evenly spaced data, and not on round numbers; this point is never drawn.
        graph.draw(BEFORE.hairline(), new PenPath().to(1.0 / 3, Double.NaN));
        for (int antenna = 0; antenna < Math.min(antennas, MAX_RECEIVE_LINES); antenna++) {
            if (antenna == 0) {
                graph.draw("rx", BEFORE.hairline(), line(streams));
            } else {
                graph.draw(BEFORE.hairline(), line(streams + antenna));
            }
        }
        for (int stream = 0; stream < Math.min(streams, MAX_STREAM_PANELS); stream++) {
            graph.draw("tx " + stream, Pen.numbered(TRANSMIT_PENS.get(stream)).hairline(), line(stream));
        }
        return graph;
    }

    private PenPath line(int oscillator) {
        PenPath trace = new PenPath();
        for (Moment moment : moments.items) {
            trace.to((double) moment.step, moment.lost ? Double.NaN : Math.toDegrees(moment.phasesRad[oscillator]));
        }
        return moments.items.stream().allMatch(Moment::lost) ? new PenPath() : trace;
    }
}
