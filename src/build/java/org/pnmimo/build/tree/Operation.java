package org.pnmimo.build.tree;

import java.util.List;

/**
 * A computation without an effect. Two that are equal have the same result.
 *
 * @param member the field or the function that it names, or else null
 */
public record Operation(Op op, Type type, List<Value> operands, Object member) {
    public static Operation of(Op op, Type type, Value... operands) {
        return new Operation(op, type, List.of(operands), null);
    }

    public Value operand(int index) {
        return operands.get(index);
    }

    /** Whether it may run only where the source has it, since a test before it may guard it. */
    public boolean mayFail() {
        return switch (op) {
            case DIVIDE, REMAINDER -> type.kind() == Type.Kind.INT || type.kind() == Type.Kind.LONG;
            case FIELD, ELEMENT, LENGTH, LIBRARY -> true;
            default -> false;
        };
    }
}
