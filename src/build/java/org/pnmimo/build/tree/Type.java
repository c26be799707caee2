package org.pnmimo.build.tree;

/**
 * What a value is. A uniform one is the same in all lanes.
 *
 * @param name its type in Java, if it is uniform
 * @param element the type of an array's elements, or else null
 */
public record Type(Kind kind, String name, Type element) {
    public static final Type VOID = new Type(Kind.VOID, "void", null);
    public static final Type BOOLEAN = new Type(Kind.BOOLEAN, "boolean", null);
    public static final Type INT = new Type(Kind.INT, "int", null);
    public static final Type LONG = new Type(Kind.LONG, "long", null);
    public static final Type DOUBLE = new Type(Kind.DOUBLE, "double", null);
    public static final Type NULL = new Type(Kind.OBJECT, "Object", null);
    public static final Type NUMBERS = new Type(Kind.NUMBERS, "", null);
    public static final Type REAL = new Type(Kind.REAL, "", null);
    public static final Type BITS = new Type(Kind.BITS, "", null);
    public static final Type MASK = new Type(Kind.MASK, "", null);

    public enum Kind {
        VOID,
        BOOLEAN,
        INT,
        LONG,
        DOUBLE,
        ENUM,
        OBJECT,
        ARRAY,
        /** The storage of a matrix. */
        NUMBERS,
        /** A template's {@code double} in each lane, in the back end's precision. */
        REAL,
        /** A template's {@code long} in each lane: an integer as wide as a real. */
        BITS,
        /** A condition in each lane. */
        MASK
    }

    public boolean isUniform() {
        return kind.compareTo(Kind.REAL) < 0;
    }

    public boolean isNumber() {
        return kind == Kind.INT || kind == Kind.LONG || kind == Kind.DOUBLE;
    }

    /** Floats, shorts and bytes are only stored. They are computed with as doubles and ints. */
    public Type widened() {
        return kind == Kind.DOUBLE ? DOUBLE : kind == Kind.INT ? INT : this;
    }

    /** The type in which two values meet. */
    public Type with(Type other) {
        return equals(NULL) || other.kind.compareTo(kind) > 0 ? other : this;
    }
}
