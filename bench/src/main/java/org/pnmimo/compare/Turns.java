package org.pnmimo.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pnmimo.bench.Spread;

/**
 * Lets the two sides of a ratio take turns, so that both meet a drifting machine at the same speeds. A busy neighbour
 * only ever adds time, so each side is judged by its fastest turns.
 */
final class Turns {
    private static final int LEAST_ROUNDS = 7;
    private static final int MOST_ROUNDS = 21;
    private static final int COUNTED = 3;

    /** The counted turns of a side that was left in peace are within this factor of each other. */
    private static final double STEADY = 1.06;

    /** Counts of faults, which no turn is excused from. */
    private static final Set<String> FAULTS = Set.of(Reading.FAILURES, Reading.DISAGREEMENTS, Reading.BYTES);

    @FunctionalInterface
    interface Contestant {
        /** The readings of one cell, its time first. */
        List<Reading> measure() throws IOException;
    }

    private Turns() {}

    /** The readings of all contestants together. */
    static List<Reading> take(List<Contestant> contestants) throws IOException {
        return takeApart(contestants).stream().flatMap(List::stream).toList();
    }

    /** For each contestant and metric: the spread of the medians of its fastest turns, or the most faults of any. */
    static List<List<Reading>> takeApart(List<Contestant> contestants) throws IOException {
        List<List<List<Reading>>> turns = new ArrayList<>();
        contestants.forEach(_ -> turns.add(new ArrayList<>()));
        for (int round = 0;
                round < LEAST_ROUNDS || (round < MOST_ROUNDS && !turns.stream().allMatch(Turns::isSteady));
                round++) {
            for (int i = 0; i < contestants.size(); i++) {
                turns.get(i).add(contestants.get(i).measure());
            }
        }
        return turns.stream().map(Turns::sumUp).toList();
    }

    private static boolean isSteady(List<List<Reading>> turns) {
        Spread time = sumUp(turns).getFirst().value();
        return time.high() <= STEADY * time.low();
    }

    private static List<Reading> sumUp(List<List<Reading>> turns) {
        Stream<Reading> fastestFirst = turns.stream()
                .sorted(Comparator.comparingDouble(
                        turn -> turn.getFirst().value().median()))
                .flatMap(List::stream);
        return fastestFirst
                .collect(Collectors.groupingBy(Reading::metric, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(Turns::merge)
                .toList();
    }

    private static Reading merge(List<Reading> fastestFirst) {
        Reading first = fastestFirst.getFirst();
        if (FAULTS.contains(first.metric())) {
            return Collections.max(
                    fastestFirst,
                    Comparator.comparingDouble(each -> each.value().median()));
        }
        double[] medians = fastestFirst.stream()
                .limit(COUNTED)
                .mapToDouble(each -> each.value().median())
                .toArray();
        return new Reading(first.cell(), first.metric(), Spread.of(medians), first.vectors());
    }
}
