package org.pnmimo.build.trace;

import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Known;

/** Computes with known values, as Java does. */
final class Folding {
    private Folding() {}

    static Known cast(Known known, Type type) {
        Number number = (Number) known.value();
        return switch (type.kind()) {
            case INT -> Value.of(number.intValue());
            case LONG -> Value.of(number.longValue());
            default -> Value.of(number.doubleValue());
        };
    }

    static Known negated(Known known) {
        return known.value() instanceof Double number ? Value.of(-number) : binary(Op.SUBTRACT, Value.of(0), known);
    }

    static Known binary(Op op, Known left, Known right) {
        if (left.value() instanceof Boolean a && right.value() instanceof Boolean b) {
            return Value.of(op == Op.AND ? a && b : op == Op.OR ? a || b : a.equals(b) == (op == Op.EQUAL));
        }
        Number a = (Number) left.value();
        Number b = (Number) right.value();
        Type type = op.shifts() ? left.type() : left.type().with(right.type());
        if (op.compares()) {
            return Value.of(
                    type.equals(Type.DOUBLE)
                            ? compare(op, a.doubleValue(), b.doubleValue())
                            : compare(op, Long.compare(a.longValue(), b.longValue()), 0));
        }
        if (type.equals(Type.DOUBLE)) {
            return Value.of(real(op, a.doubleValue(), b.doubleValue()));
        }
        boolean narrow = type.equals(Type.INT);
        long first = narrow && op == Op.SHIFT_UNSIGNED ? Integer.toUnsignedLong(a.intValue()) : a.longValue();
        long second = narrow && op.shifts() ? b.longValue() & 31 : b.longValue();
        return cast(Value.of(integer(op, first, second)), type);
    }

    private static boolean compare(Op op, double a, double b) {
        return switch (op) {
            case LESS -> a < b;
            case AT_MOST -> a <= b;
            case GREATER -> a > b;
            case AT_LEAST -> a >= b;
            default -> (a == b) == (op == Op.EQUAL);
        };
    }

    private static double real(Op op, double a, double b) {
        return switch (op) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            default -> throw new IllegalArgumentException("take doubles");
        };
    }

    private static long integer(Op op, long a, long b) {
        return switch (op) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case REMAINDER -> a % b;
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SHIFT_LEFT -> a << b;
            case SHIFT_RIGHT -> a >> b;
            case SHIFT_UNSIGNED -> a >>> b;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            default -> throw new IllegalArgumentException("take integers");
        };
    }
}
