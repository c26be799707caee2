package org.pnmimo.build;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The statements of an unrolled kernel, in parts that are each short enough for the JIT. Within a part, each value is
 * computed once, and a stored one is not loaded again. A value that a later part needs waits in the array {@link #CARRY}.
 */
final class StraightCode {
    static final String CARRY = "$carry";

    /** A place where a new part could start: its number in the kernel, its depth in loops, and the part's length there. */
    private record Seam(int number, int depth, int operations) {}

    private static final class Part {
        final List<String> statements = new ArrayList<>();
        final List<Seam> seams = new ArrayList<>();
    }

    private final Dialect dialect;
    private final Set<Integer> cuts;
    private final List<Part> parts = new ArrayList<>(List.of(new Part()));

    /** By the code that would compute it, the local that holds each value. */
    private final Map<String, String> values = new HashMap<>();

    private final Map<String, Part> homes = new HashMap<>();
    private final List<String> carried = new ArrayList<>();
    private int seams;

    /** A new part starts at each seam whose number is among the cuts. */
    StraightCode(Dialect dialect, Set<Integer> cuts) {
        this.dialect = dialect;
        this.cuts = cuts;
    }

    /** A local that holds the value of some code. */
    String name(Kind kind, String code) {
        return values.computeIfAbsent(code, _ -> {
            String local = "value" + homes.size();
            homes.put(local, parts.getLast());
            write(dialect.type(kind) + " " + local + " = " + code + ";");
            return local;
        });
    }

    /** The local that holds another's value in the current part. */
    String fetch(Kind kind, String local) {
        Part home = homes.getOrDefault(local, parts.getLast());
        if (home == parts.getLast()) {
            return local;
        }
        if (kind != Kind.DOUBLES) {
            throw new IllegalArgumentException("only a double can be kept across a loop of a long unrolled kernel");
        }
        if (!carried.contains(local)) {
            home.statements.add(dialect.store(CARRY, carried.size() + " * LANES", local) + ";");
            carried.add(local);
        }
        return name(kind, dialect.load(CARRY, carried.indexOf(local) + " * LANES"));
    }

    void store(String array, String index, String local) {
        if (!local.equals(values.put(dialect.load(array, index), local))) {
            write(dialect.store(array, index, local) + ";");
        }
    }

    /** After a call of another kernel, which may change any matrix. */
    void forget() {
        values.clear();
    }

    void write(String statement) {
        if (!statement.isEmpty() && !statement.equals(";")) {
            parts.getLast().statements.add(statement);
        }
    }

    void seam(int depth) {
        Part part = parts.getLast();
        if (cuts.contains(seams)) {
            parts.add(new Part());
            forget();
        } else {
            part.seams.add(new Seam(seams, depth, part.statements.size()));
        }
        seams++;
    }

    boolean fits() {
        return parts.stream().noneMatch(this::isTooLong);
    }

    /** Where to cut the first part that is too long: in an outer loop, where few values are alive, and late. */
    Optional<Integer> nextCut() {
        int most = dialect.mostOperations();
        return parts.stream()
                .filter(this::isTooLong)
                .limit(1)
                .flatMap(part -> part.seams.stream())
                .filter(seam -> seam.operations > most / 4 && seam.operations < most)
                .min(Comparator.comparingInt(Seam::depth).thenComparingInt(seam -> -seam.number))
                .map(Seam::number);
    }

    int carriedValues() {
        return carried.size();
    }

    List<List<String>> parts() {
        return parts.stream().map(part -> part.statements).toList();
    }

    private boolean isTooLong(Part part) {
        return part.statements.size() > dialect.mostOperations();
    }
}
