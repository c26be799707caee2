package org.pnmimo.build.tree;

import java.util.Optional;

/** An operand. */
public sealed interface Value {
    Value ZERO = of(0);

    /** An Integer, a Long, a Double, a Boolean or null. An enum's constant is its ordinal. */
    record Known(Type type, Object value) implements Value {}

    /** A parameter, or the result of a step. Each has a name of its own. */
    record Local(Type type, String name) implements Value {
        /** Each printer defines this constant. */
        public static final Local LANES = new Local(Type.INT, "LANES");
    }

    /** An int keeps a known offset apart, so that neighbouring elements are seen to differ. */
    record Shifted(Local base, int offset) implements Value {
        @Override
        public Type type() {
            return Type.INT;
        }
    }

    Type type();

    static Known of(Object constant) {
        return switch (constant) {
            case null -> new Known(Type.NULL, null);
            case Boolean truth -> new Known(Type.BOOLEAN, truth);
            case Long number -> new Known(Type.LONG, number);
            case Double number -> new Known(Type.DOUBLE, number);
            case Float number -> new Known(Type.DOUBLE, number.doubleValue());
            case Number number -> new Known(Type.INT, number.intValue());
            default -> throw new IllegalArgumentException("be part of a kernel");
        };
    }

    default boolean isUniform() {
        return type().isUniform();
    }

    default boolean isKnownInt() {
        return this instanceof Known && type().equals(Type.INT);
    }

    default boolean is(Object constant) {
        return this instanceof Known known && constant.equals(known.value);
    }

    /** The local that it names, if any. */
    default Optional<Local> local() {
        return switch (this) {
            case Local local -> Optional.of(local);
            case Shifted shifted -> Optional.of(shifted.base);
            case Known _ -> Optional.empty();
        };
    }

    /** The known part of an int. */
    default int offset() {
        return this instanceof Known known ? (Integer) known.value : 0;
    }

    default Value withoutOffset() {
        return plus(-offset());
    }

    default Value plus(int more) {
        int sum = offset() + more;
        return local().<Value>map(base -> sum == 0 ? base : new Shifted(base, sum))
                .orElseGet(() -> of(sum));
    }
}
