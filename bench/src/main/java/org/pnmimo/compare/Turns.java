package org.pnmimo.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pnmimo.bench.Spread;

/** Lets the two sides of a ratio take turns, so that a machine whose speed drifts slows both alike. */
final class Turns {
    private static final int ROUNDS = 5;

    /** Counts of faults, of which one round's must not be outvoted. */
    private static final Set<String> FAULTS = Set.of(Reading.FAILURES, Reading.DISAGREEMENTS, Reading.BYTES);

    @FunctionalInterface
    interface Contestant {
        List<Reading> measure() throws IOException;
    }

    private record Quantity(Cell cell, String metric) {}

    private Turns() {}

    /** The readings of all contestants together. */
    static List<Reading> take(List<Contestant> contestants) throws IOException {
        return takeApart(contestants).stream().flatMap(List::stream).toList();
    }

    /** For each contestant, one reading of each quantity: the spread of the rounds' medians, or the most faults. */
    static List<List<Reading>> takeApart(List<Contestant> contestants) throws IOException {
        List<Map<Quantity, List<Reading>>> rounds = new ArrayList<>();
        contestants.forEach(_ -> rounds.add(new LinkedHashMap<>()));
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < contestants.size(); i++) {
                for (Reading reading : contestants.get(i).measure()) {
                    rounds.get(i)
                            .computeIfAbsent(new Quantity(reading.cell(), reading.metric()), _ -> new ArrayList<>())
                            .add(reading);
                }
            }
        }
        return rounds.stream()
                .map(quantities ->
                        quantities.values().stream().map(Turns::merge).toList())
                .toList();
    }

    private static Reading merge(List<Reading> rounds) {
        Reading first = rounds.getFirst();
        if (FAULTS.contains(first.metric())) {
            return Collections.max(
                    rounds, Comparator.comparingDouble(each -> each.value().median()));
        }
        double[] medians =
                rounds.stream().mapToDouble(each -> each.value().median()).toArray();
        return new Reading(first.cell(), first.metric(), Spread.of(medians), first.vectors());
    }
}
