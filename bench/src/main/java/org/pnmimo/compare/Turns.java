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

    /** One reading for each quantity: the spread of the rounds' medians, or the worst round's count of faults. */
    static List<Reading> take(List<Contestant> contestants) throws IOException {
        Map<Quantity, List<Reading>> rounds = new LinkedHashMap<>();
        for (int round = 0; round < ROUNDS; round++) {
            for (Contestant contestant : contestants) {
                for (Reading reading : contestant.measure()) {
                    rounds.computeIfAbsent(new Quantity(reading.cell(), reading.metric()), _ -> new ArrayList<>())
                            .add(reading);
                }
            }
        }
        return rounds.values().stream().map(Turns::merge).toList();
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
