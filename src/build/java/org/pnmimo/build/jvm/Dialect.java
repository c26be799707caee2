package org.pnmimo.build.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Width;

/** How a back end spells the operations of a kernel. Arguments and results are source code. */
public sealed interface Dialect permits ScalarDialect, VectorDialect {
    /** The first lane of the part at hand. */
    String PART = "part";

    /** The twins that a template's annotation asks for. */
    static List<Dialect> all(boolean single, boolean wide) {
        List<Dialect> dialects = new ArrayList<>(
                List.of(new ScalarDialect(Width.DOUBLE), new VectorDialect(Width.DOUBLE), new MasklessDialect()));
        if (single) {
            dialects.addAll(List.of(new ScalarDialect(Width.SINGLE), new VectorDialect(Width.SINGLE)));
        }
        if (wide) {
            dialects.add(new WideDialect());
        }
        return dialects;
    }

    /** What the names of its classes start with. */
    String prefix();

    /** The imports and the opening of a class, with $Twin and $Template for the names. It defines LANES. */
    String header();

    Width precision();

    /** Whether a kernel's body runs once for each {@link #PART} of the lanes. */
    default boolean hasParts() {
        return false;
    }

    /** The longest method that the JIT compiles well. */
    int mostOperations();

    /** How long the pieces of a longer one are. */
    int pieceOperations();

    /**
     * What each method starts with. C2 inlines no method of over 325 bytes. This dead switch makes a kernel longer, so
     * that it is compiled alone and never exhausts a caller's inlining budget, which would box its vectors.
     * VectorAllocationTest shows it. Twins run only with FMA; a switch that did run would make C2 discard its first compilation.
     */
    default String prologue() {
        return IntStream.rangeClosed(-84, -1)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(
                        ",",
                        "        if (!org.pnmimo.kernel.backend.JitFeatures.HAS_FMA) switch (LANES) { case ",
                        " -> throw new AssertionError(); default -> {} }\n"));
    }

    /** Of a value in lanes. */
    String type(Type type);

    /** The value of a local that may have been set in several places. */
    String merged(Type type, String local);

    /** A uniform value in every lane. */
    String broadcast(Type type, String uniform);

    /** The count of a shift is uniform. */
    String binary(Op op, String left, String right);

    String unary(Op op, String operand);

    String choose(String condition, String then, String otherwise);

    String load(String array, String index);

    String store(String array, String index, String value);

    /** One of the functions of {@code Lane} that are not made of the operations above. */
    String call(Op function, List<String> arguments);
}
