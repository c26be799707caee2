package org.pnmimo.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.pnmimo.bench.Spread;
import org.pnmimo.sim.Workload;

/** Contestants on the same vectors. They take turns, so that all meet a drifting machine at the same speeds. */
record Contest(Workload workload, List<Contestant> contestants) {
    static final String HEADER = """
            | workload | contestant | ns per vector | range | time over the first's | range |
            |---|---|---|---|---|---|""";

    static Contest of(Workload workload, Contestant... contestants) {
        return new Contest(workload, List.of(contestants));
    }

    /** The same with only the first contestant, and those whose name holds the pattern. */
    Contest narrowedTo(Pattern names) {
        return new Contest(
                workload,
                contestants.stream()
                        .filter(each -> each.equals(contestants.getFirst())
                                || names.matcher(each.name()).find())
                        .toList());
    }

    /** The report's rows. */
    List<String> run(Effort effort) throws IOException {
        Sample sample = Sample.draw(workload, effort.vectors(workload));
        List<Contestant.Turn> turns = new ArrayList<>();
        for (Contestant contestant : contestants) {
            turns.add(contestant.prepare(sample, effort));
        }
        double[][] ns = new double[turns.size()][effort.rounds()];
        for (int round = 0; round < effort.rounds(); round++) {
            for (int i = 0; i < turns.size(); i++) {
                ns[i][round] = turns.get(i).nanosecondsPerVector();
            }
        }
        return IntStream.range(0, ns.length)
                .mapToObj(i -> "| `%s` | %s | %s | %s |"
                        .formatted(
                                workload,
                                contestants.get(i).name(),
                                medianAndRange(Spread.of(ns[i]), "%.1f"),
                                medianAndRange(Spread.ofRatios(ns[i], ns[0]), "%.2f")))
                .toList();
    }

    private static String medianAndRange(Spread spread, String number) {
        return String.format(
                Locale.ROOT, number + " | " + number + " to " + number, spread.median(), spread.low(), spread.high());
    }
}
