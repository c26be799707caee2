package org.pnmimo.build.tree;

/** What an {@link Operation} does. Java and C spell the operators alike. */
public enum Op {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    REMAINDER("%"),
    AND("&"),
    OR("|"),
    XOR("^"),
    SHIFT_LEFT("<<"),
    SHIFT_RIGHT(">>"),
    SHIFT_UNSIGNED(">>>"),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    EQUAL("=="),
    UNEQUAL("!="),
    NEGATE("-"),
    NOT("!"),
    /** Of integers. */
    MIN,
    MAX,
    CHOOSE,
    FMA,
    SQRT,
    /** To the nearest integer. Only C has it. */
    ROUND,
    ABS,
    TO_BITS,
    FROM_BITS,
    ANY,
    /** A uniform value in every lane. */
    BROADCAST,
    /** To the operation's own type. */
    CAST,
    /** The operation's member is a {@link Field}. */
    FIELD,
    ELEMENT,
    LENGTH,
    NUMBERS,
    /** A function of the JDK without an effect. The member is its {@link Callee}. */
    LIBRARY;

    private final String symbol;

    Op() {
        this("");
    }

    Op(String symbol) {
        this.symbol = symbol;
    }

    public String symbol() {
        return symbol;
    }

    public boolean shifts() {
        return this == SHIFT_LEFT || this == SHIFT_RIGHT || this == SHIFT_UNSIGNED;
    }

    public boolean compares() {
        return compareTo(LESS) >= 0 && compareTo(UNEQUAL) <= 0;
    }
}
