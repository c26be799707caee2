package org.pnmimo.build.trace;

import java.util.List;
import java.util.Optional;
import org.pnmimo.build.tree.Instruction.Mobility;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Operation;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Value;
import org.pnmimo.build.tree.Value.Known;

/** Applies operators to values. What is known is folded; in lanes, only what changes no bit is simplified. */
final class Arithmetic {
    private final Listing listing;
    private final Guesses guesses;

    Arithmetic(Listing listing, Guesses guesses) {
        this.listing = listing;
        this.guesses = guesses;
    }

    Value uniform(Operation operation, Mobility most) {
        return guesses.apply(listing.define(operation, most));
    }

    /** A value as another type, or in every lane. */
    Value as(Type type, Value value) {
        if (!value.isUniform()) {
            if (!type.equals(value.type())) {
                throw new IllegalArgumentException(
                        type.isUniform() ? "take a value that differs between lanes" : "mix reals and bits");
            }
            return value;
        }
        if (!type.isUniform()) {
            Value plain = type.equals(Type.REAL) && value instanceof Known ? as(Type.DOUBLE, value) : value;
            return listing.define(Operation.of(Op.BROADCAST, type, plain), Mobility.INVARIANT);
        }
        if (!type.isNumber() || type.widened().equals(value.type())) {
            return value;
        }
        return value instanceof Known known
                ? Folding.cast(known, type)
                : uniform(Operation.of(Op.CAST, type.widened(), value), Mobility.INVARIANT);
    }

    Value unary(Op op, Value operand) {
        if (operand instanceof Known known) {
            return op == Op.NOT ? Value.of(known.is(false)) : Folding.negated(known);
        }
        return undone(op, operand).orElseGet(() -> compute(Operation.of(op, operand.type(), operand)));
    }

    Value binary(Op op, Value left, Value right) {
        if (left instanceof Known a && right instanceof Known b) {
            return Folding.binary(op, a, b);
        }
        Type type = op.shifts() ? left.type() : left.type().with(right.type());
        if (type.equals(Type.INT) && !op.compares()) {
            return folded(op, left, right).orElseGet(() -> compute(Operation.of(op, type, left, right)));
        }
        if (type.equals(Type.REAL) && (op == Op.MIN || op == Op.MAX)) {
            throw new IllegalArgumentException("take reals in lanes, as Lane's min and max do");
        }
        if (op.compares() && type.equals(Type.BITS)) {
            throw new IllegalArgumentException("compare bits in lanes");
        }
        if ((op == Op.MULTIPLY && (right.is(1) || right.is(1.0)) && left.type().equals(type))
                || (op.shifts() && right.is(0))) {
            return left;
        }
        Type result = !op.compares() ? type : type.isUniform() ? Type.BOOLEAN : Type.MASK;
        return compute(Operation.of(op, result, as(type, left), as(op.shifts() ? Type.INT : type, right)));
    }

    /** Both sides have been computed. */
    Value choose(Value condition, Value then, Value otherwise) {
        Type type = condition.isUniform() ? then.type().with(otherwise.type()) : Type.REAL;
        return compute(Operation.of(Op.CHOOSE, type, condition, as(type, then), as(type, otherwise)));
    }

    /** One of the functions of {@code Lane} that a back end supplies. */
    Value call(Op op, List<Value> arguments) {
        Type takes = op == Op.FROM_BITS ? Type.BITS : op == Op.ANY ? Type.MASK : Type.REAL;
        List<Value> operands = arguments.stream().map(value -> as(takes, value)).toList();
        return switch (op) {
            case ANY -> listing.evaluateNow(new Operation(op, Type.BOOLEAN, operands, null));
            case TO_BITS ->
                undone(Op.FROM_BITS, operands.getFirst())
                        .orElseGet(() -> compute(new Operation(op, Type.BITS, operands, null)));
            case FROM_BITS ->
                undone(Op.TO_BITS, operands.getFirst())
                        .orElseGet(() -> compute(new Operation(op, Type.REAL, operands, null)));
            default -> compute(new Operation(op, Type.REAL, operands, null));
        };
    }

    /** What a value was before an operation, if it came from that. */
    private Optional<Value> undone(Op op, Value value) {
        return listing.origin(value).filter(origin -> origin.op() == op).map(origin -> origin.operand(0));
    }

    private Value compute(Operation operation) {
        return operation.type().isUniform()
                ? uniform(operation, operation.mayFail() ? Mobility.REPEATABLE : Mobility.INVARIANT)
                : listing.define(operation, Mobility.FIXED);
    }

    private Optional<Value> folded(Op op, Value left, Value right) {
        boolean oneKnown = left.isKnownInt() || right.isKnownInt();
        Value unknown = left.isKnownInt() ? right : left;
        int other = (left.isKnownInt() ? left : right).offset();
        return Optional.ofNullable(
                switch (op) {
                    case ADD ->
                        oneKnown
                                ? unknown.plus(other)
                                : compute(Operation.of(op, Type.INT, left.withoutOffset(), right.withoutOffset()))
                                        .plus(left.offset() + right.offset());
                    case SUBTRACT -> right.isKnownInt() ? left.plus(-other) : null;
                    case MULTIPLY -> oneKnown ? multiple(unknown, other) : null;
                    default -> null;
                });
    }

    private Value multiple(Value value, int factor) {
        return switch (factor) {
            case 0 -> Value.ZERO;
            case 1 -> value;
            default ->
                compute(Operation.of(Op.MULTIPLY, Type.INT, value.withoutOffset(), Value.of(factor)))
                        .plus(value.offset() * factor);
        };
    }
}
