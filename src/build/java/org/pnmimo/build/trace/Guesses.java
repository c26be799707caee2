package org.pnmimo.build.trace;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Local;

/** The sizes that one copy of a kernel is for: a choice at each {@code usually} that the tracer meets. */
final class Guesses {
    /** The usual value that leaves a size open. Lane says so too. */
    private static final int ANY = -1;

    private final boolean special;
    private final List<Integer> choices;
    private final List<Integer> options = new ArrayList<>();
    private final Map<Local, Integer> byLocal = new LinkedHashMap<>();

    private Guesses(boolean special, List<Integer> choices) {
        this.special = special;
        this.choices = new ArrayList<>(choices);
    }

    /** For the copy that takes any size. */
    static Guesses none() {
        return new Guesses(false, List.of());
    }

    static Guesses first() {
        return new Guesses(true, List.of());
    }

    /** The same guesses, for another trace. */
    Guesses again() {
        return new Guesses(special, choices);
    }

    /** Whether any size has been fixed, so that loops of a known length are worth unrolling. */
    boolean any() {
        return !byLocal.isEmpty();
    }

    Value guess(Value size, List<Integer> usual) {
        if (special && !size.isKnownInt()) {
            if (options.size() == choices.size()) {
                choices.add(0);
            }
            int guessed = usual.get(choices.get(options.size()));
            if (guessed != ANY) {
                byLocal.put(size.local().orElseThrow(), guessed - size.offset());
            }
            options.add(usual.size());
        }
        return apply(size);
    }

    Value apply(Value value) {
        return value.local()
                .map(byLocal::get)
                .<Value>map(guessed -> Value.of(guessed + value.offset()))
                .orElse(value);
    }

    Map<Local, Integer> guard() {
        return byLocal;
    }

    /** The next combination, once this one has been traced. */
    Optional<Guesses> next() {
        for (int last = options.size() - 1; last >= 0; last--) {
            if (choices.get(last) + 1 < options.get(last)) {
                List<Integer> following = new ArrayList<>(choices.subList(0, last));
                following.add(choices.get(last) + 1);
                return Optional.of(new Guesses(true, following));
            }
        }
        return Optional.empty();
    }
}
