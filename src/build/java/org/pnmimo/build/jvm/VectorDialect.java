package org.pnmimo.build.jvm;

import java.util.List;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Width;

/**
 * The Vector API, with a problem in each lane. It calls {@code lanewise} and not {@code add} or {@code fma}, so that each
 * virtual call has a type profile of its own: with the JDK's shared ones, C2 boxed vectors in some runs.
 */
sealed class VectorDialect implements Dialect permits MasklessDialect, WideDialect {
    private final Width precision;

    VectorDialect(Width precision) {
        this.precision = precision;
    }

    @Override
    public Width precision() {
        return precision;
    }

    @Override
    public String prefix() {
        return "Vector" + precision.suffix();
    }

    @Override
    public String header() {
        return precision.spell("""
                import static jdk.incubator.vector.VectorOperators.*;

                import jdk.incubator.vector.*;
                import org.pnmimo.kernel.backend.VectorBackend;

                final class $Twin extends $Template {
                    private static final VectorSpecies<$Real> REALS = VectorBackend.SPECIES.withLanes($real.class);
                    private static final int LANES = REALS.length();
                    private static final Class<? extends $RealVector> EXACT_REAL = $RealVector.zero(REALS).getClass();
                    private static final Class<? extends $BitsVector> EXACT_BITS =
                            $BitsVector.zero(REALS.withLanes($bits.class)).getClass();
                    private static final Class<? extends VectorMask<$Real>> EXACT_MASK = REALS.maskType();
                    private static final VectorSpecies<%s> INTEGERS = REALS.withLanes($bits.class);
                """.formatted(precision == Width.SINGLE ? "Integer" : "Long"));
    }

    /** At 300 operations, C2 gave up inlining in some runs, and boxed the vectors. */
    @Override
    public int mostOperations() {
        return 180;
    }

    @Override
    public int pieceOperations() {
        return 140;
    }

    @Override
    public String type(Type type) {
        return precision.spell(
                type.equals(Type.REAL) ? "$RealVector" : type.equals(Type.BITS) ? "$BitsVector" : "VectorMask<$Real>");
    }

    /** Where paths meet, C2 loses a vector's class. Without the cast it needs a type profile, or it boxes. */
    @Override
    public String merged(Type type, String local) {
        return "EXACT_" + type.kind() + ".cast(" + local + ")";
    }

    @Override
    public String broadcast(Type type, String uniform) {
        return switch (type.kind()) {
            case REAL -> precision.spell("$RealVector.broadcast(REALS, ($real) (") + uniform + "))";
            case BITS -> precision.spell("$BitsVector.broadcast(INTEGERS, ($bits) (") + uniform + "))";
            default -> "REALS.maskAll(" + uniform + ")";
        };
    }

    @Override
    public String binary(Op op, String left, String right) {
        String call = switch (op) {
            case ADD -> "lanewise(ADD, ";
            case SUBTRACT -> "lanewise(SUB, ";
            case MULTIPLY -> "lanewise(MUL, ";
            case DIVIDE -> "lanewise(DIV, ";
            case AND -> "and(";
            case OR -> "or(";
            case XOR -> "lanewise(XOR, ";
            case SHIFT_LEFT -> "lanewise(LSHL, ";
            case SHIFT_UNSIGNED -> "lanewise(LSHR, ";
            case SHIFT_RIGHT -> "lanewise(ASHR, ";
            case MIN -> "lanewise(MIN, ";
            case MAX -> "lanewise(MAX, ";
            case LESS -> "compare(LT, ";
            case AT_MOST -> "compare(LE, ";
            case GREATER -> "compare(GT, ";
            case AT_LEAST -> "compare(GE, ";
            case EQUAL -> "compare(EQ, ";
            case UNEQUAL -> "compare(NE, ";
            default -> throw new IllegalArgumentException("the operator " + op.symbol() + " cannot run in lanes");
        };
        return left + "." + call + right + ")";
    }

    @Override
    public String unary(Op op, String operand) {
        return operand + (op == Op.NEGATE ? ".lanewise(NEG)" : ".not()");
    }

    @Override
    public String choose(String condition, String then, String otherwise) {
        return otherwise + ".blend(" + then + ", " + condition + ")";
    }

    @Override
    public String load(String array, String index) {
        return precision.spell("$RealVector.fromArray(REALS, ") + array + ", " + index + ")";
    }

    @Override
    public String store(String array, String index, String value) {
        return value + ".intoArray(" + array + ", " + index + ")";
    }

    @Override
    public String call(Op function, List<String> arguments) {
        String method = switch (function) {
            case ANY -> "anyTrue(";
            case TO_BITS -> precision.spell("reinterpretAs$Bitss(");
            case FROM_BITS -> precision.spell("reinterpretAs$Reals(");
            default -> "lanewise(" + function + (arguments.size() > 1 ? ", " : "");
        };
        return arguments.getFirst() + "." + method + String.join(", ", arguments.subList(1, arguments.size())) + ")";
    }
}
