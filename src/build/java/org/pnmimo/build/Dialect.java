package org.pnmimo.build;

import java.util.List;

/** How a back end spells the operations of a kernel. Arguments and results are source code. */
sealed interface Dialect permits ScalarDialect, VectorDialect {
    /** What the names of its classes start with. */
    String prefix();

    /** The imports and the opening of a class, with $Twin and $Template for the names. It defines LANES. */
    String header();

    /** The longest unrolled kernel that the JIT compiles well. */
    int mostOperations();

    String type(Kind kind);

    /** The value of a local that may have been set in several places. */
    String merged(Kind kind, String local);

    /** A uniform value in every lane. */
    String broadcast(Kind kind, String uniform);

    /** A Java operator, such as {@code +} or {@code <}. The count of a shift is uniform. */
    String binary(String operator, String left, String right);

    String unary(String operator, String operand);

    String choose(String condition, String then, String otherwise);

    String load(String array, String index);

    String store(String array, String index, String value);

    /** One of the functions of {@code Lane} that are not made of the operations above. */
    String call(String function, List<String> arguments);
}
