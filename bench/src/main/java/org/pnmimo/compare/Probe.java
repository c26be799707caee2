package org.pnmimo.compare;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.pnmimo.detect.Backends;

/**
 * A measuring JVM. Its argument is {@code quick} or {@code thorough}, and each line of its input is a task. It answers
 * with a line of CSV for each reading and then an empty one. One task's failure does not stop the rest.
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

        Task of(Cell cell) {
            return new Task(this, cell);
        }
    }

    record Task(Kind kind, Cell cell) {
        static Task parse(String text) {
            String[] parts = text.split(":", 2);
            return new Task(Kind.valueOf(parts[0]), Cell.parse(parts[1]));
        }

        @Override
        public String toString() {
            return kind + ":" + cell;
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
        for (String line = IO.readln(); line != null; line = IO.readln()) {
            Task task = Task.parse(line);
            Cell cell = task.cell();
            List<Reading> readings;
            long start = System.nanoTime();
            try {
                readings = measure(task.kind(), cell, thorough, timer);
            } catch (Exception failure) {
                System.err.println("bench: " + task + " failed: " + failure);
                readings = List.of(Reading.failure(cell));
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            if (!thorough && seconds > 5) {
                System.err.printf(Locale.ROOT, "bench:   %s took %.0f s%n", cell, seconds);
            }
            readings.forEach(reading -> out.println(String.join(",", reading.fields())));
            out.println();
        }
    }

    private static List<Reading> measure(Kind kind, Cell cell, boolean thorough, Timer timer) throws Exception {
        Effort effort = thorough
                ? Effort.THOROUGH
                : switch (kind) {
                    case TIME, DRAW, KERNEL -> Effort.TURN;
                    case TIME_BRIEFLY -> Effort.BRIEF;
                    case LATENCY, WARM_UP, SIMULATE -> Effort.NORMAL;
                };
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
