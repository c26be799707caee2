package org.pnmimo.compare;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.pnmimo.detect.Backends;

/**
 * A measuring JVM. Its arguments are {@code quick} or {@code thorough}, and then tasks as {@code KIND:cell}. It prints
 * a line of CSV for each reading, and one task's failure does not stop the rest.
 */
public final class Probe {
    enum Kind {
        TIME,
        TIME_BRIEFLY,
        LATENCY,
        WARM_UP,
        SIMULATE,
        DRAW,
        KERNEL;

        String of(Cell cell) {
            return name() + ":" + cell;
        }
    }

    private Probe() {}

    public static void main(String[] arguments) {
        Integer bits = Integer.getInteger(Flags.BITS_PROPERTY);
        if (bits != null && bits != Backends.vectorBits()) {
            throw new IllegalStateException("asked for " + bits + "-bit vectors, got " + Backends.vectorBits());
        }
        boolean thorough = arguments[0].equals("thorough");
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        Timer timer = new Timer();
        for (String task : List.of(arguments).subList(1, arguments.length)) {
            String[] parts = task.split(":", 2);
            Cell cell = Cell.parse(parts[1]);
            List<Reading> readings;
            long start = System.nanoTime();
            try {
                readings = measure(Kind.valueOf(parts[0]), cell, thorough, timer);
            } catch (Exception failure) {
                System.err.println("bench: " + task + " failed: " + failure);
                readings = List.of(Reading.failure(cell));
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            if (!thorough && seconds > 5) {
                System.err.printf(Locale.ROOT, "bench:   %s took %.0f s%n", cell, seconds);
            }
            readings.forEach(reading -> out.println(String.join(",", reading.fields())));
        }
    }

    private static List<Reading> measure(Kind kind, Cell cell, boolean thorough, Timer timer) throws Exception {
        Effort effort = thorough ? Effort.THOROUGH : kind == Kind.TIME_BRIEFLY ? Effort.BRIEF : Effort.NORMAL;
        return switch (kind) {
            case TIME, TIME_BRIEFLY -> timer.time(cell, effort);
            case LATENCY -> Latency.measure(cell, timer.warm(cell, effort), effort);
            case WARM_UP -> Timer.warmUpTime(cell);
            case SIMULATE -> Campaigns.timeOnOneAndTwoCores(cell, effort);
            case DRAW -> Campaigns.timeDrawing(cell, effort);
            case KERNEL -> Kernels.time(cell, effort);
        };
    }
}
