package org.pnmimo.plot.paper;

import java.util.List;
import org.pnmimo.model.Constellation;
import org.pnmimo.plot.Trace;

/** A point of the complex plane. */
record Point(double re, double im) {
    static Point of(Constellation constellation, int symbol) {
        return new Point(constellation.real(symbol), constellation.imaginary(symbol));
    }

    /** Adds a closed curve to a trace, and lifts the pen. */
    static Trace loop(List<Point> points, Trace trace) {
        points.forEach(point -> trace.to(point.re, point.im));
        return points.isEmpty()
                ? trace
                : trace.to(points.getFirst().re, points.getFirst().im).lift();
    }

    Point stepped(double distance, double directionRad) {
        return new Point(re + distance * Math.cos(directionRad), im + distance * Math.sin(directionRad));
    }

    Point rotated(double angleRad) {
        return new Point(0, 0).stepped(Math.hypot(re, im), Math.atan2(im, re) + angleRad);
    }
}
