package org.pnmimo.build.jvm;

import java.util.List;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Width;

/**
 * The Vector API without its masks, which C2 on x86 boxes at two lanes. A condition is a long of all ones or all zeros.
 * The strict comparisons are exact. The others differ for NaN, which no live lane of a kernel compares in that way.
 */
final class MasklessDialect extends VectorDialect {
    private static final String INFINITY_BITS = "LongVector.broadcast(INTEGERS, 0x7ffL << 52)";

    MasklessDialect() {
        super(Width.DOUBLE);
    }

    @Override
    public String prefix() {
        return "Maskless";
    }

    /** Each comparison takes several operations here. */
    @Override
    public int mostOperations() {
        return super.mostOperations() - 20;
    }

    @Override
    public int pieceOperations() {
        return super.pieceOperations() / 2;
    }

    @Override
    public String type(Type type) {
        return super.type(type.equals(Type.MASK) ? Type.BITS : type);
    }

    @Override
    public String merged(Type type, String local) {
        return super.merged(type.equals(Type.MASK) ? Type.BITS : type, local);
    }

    @Override
    public String broadcast(Type type, String uniform) {
        return type.equals(Type.MASK)
                ? super.broadcast(Type.BITS, uniform + " ? -1L : 0L")
                : super.broadcast(type, uniform);
    }

    @Override
    public String binary(Op op, String left, String right) {
        return switch (op) {
            case LESS -> isPositive(super.binary(Op.SUBTRACT, right, left));
            case GREATER -> binary(Op.LESS, right, left);
            case AT_MOST -> unary(Op.NOT, binary(Op.GREATER, left, right));
            case AT_LEAST -> unary(Op.NOT, binary(Op.LESS, left, right));
            case UNEQUAL -> isPositive(call(Op.ABS, List.of(super.binary(Op.SUBTRACT, left, right))));
            case EQUAL -> unary(Op.NOT, binary(Op.UNEQUAL, left, right));
            default -> super.binary(op, left, right);
        };
    }

    @Override
    public String choose(String condition, String then, String otherwise) {
        return "%s.reinterpretAsLongs().lanewise(BITWISE_BLEND, %s.reinterpretAsLongs(), %s).reinterpretAsDoubles()"
                .formatted(otherwise, then, condition);
    }

    @Override
    public String call(Op function, List<String> arguments) {
        return function == Op.ANY
                ? "(" + arguments.getFirst() + ".reduceLanes(OR) != 0)"
                : super.call(function, arguments);
    }

    /** A double is positive if its bits, less one and taken as unsigned, are below those of infinity. */
    private static String isPositive(String value) {
        return "%1$s.reinterpretAsLongs().lanewise(SUB, 1L).lanewise(UMIN, %2$s).lanewise(SUB, %2$s).lanewise(ASHR, 63)"
                .formatted(value, INFINITY_BITS);
    }
}
