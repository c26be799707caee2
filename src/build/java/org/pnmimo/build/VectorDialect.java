package org.pnmimo.build;

import java.util.List;
import java.util.Locale;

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

                public final class $Twin extends $Template {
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
    public String type(Kind kind) {
        return precision.spell(
                kind == Kind.REAL ? "$RealVector" : kind == Kind.BITS ? "$BitsVector" : "VectorMask<$Real>");
    }

    /** Where paths meet, C2 loses a vector's class. Without the cast it needs a type profile, or it boxes. */
    @Override
    public String merged(Kind kind, String local) {
        return "EXACT_" + kind + ".cast(" + local + ")";
    }

    @Override
    public String broadcast(Kind kind, String uniform) {
        return switch (kind) {
            case UNIFORM -> uniform;
            case REAL -> precision.spell("$RealVector.broadcast(REALS, ($real) (") + uniform + "))";
            case BITS -> precision.spell("$BitsVector.broadcast(INTEGERS, ($bits) (") + uniform + "))";
            case MASK -> "REALS.maskAll(" + uniform + ")";
        };
    }

    @Override
    public String binary(String operator, String left, String right) {
        String call = switch (operator) {
            case "+" -> "lanewise(ADD, ";
            case "-" -> "lanewise(SUB, ";
            case "*" -> "lanewise(MUL, ";
            case "/" -> "lanewise(DIV, ";
            case "&", "&&" -> "and(";
            case "|", "||" -> "or(";
            case "^" -> "lanewise(XOR, ";
            case "<<" -> "lanewise(LSHL, ";
            case ">>>" -> "lanewise(LSHR, ";
            case ">>" -> "lanewise(ASHR, ";
            case "Math.min" -> "lanewise(MIN, ";
            case "Math.max" -> "lanewise(MAX, ";
            case "<" -> "compare(LT, ";
            case "<=" -> "compare(LE, ";
            case ">" -> "compare(GT, ";
            case ">=" -> "compare(GE, ";
            case "==" -> "compare(EQ, ";
            case "!=" -> "compare(NE, ";
            default -> throw new IllegalArgumentException("the operator " + operator + " cannot run in lanes");
        };
        return left + "." + call + right + ")";
    }

    @Override
    public String unary(String operator, String operand) {
        return operand + (operator.equals("-") ? ".lanewise(NEG)" : ".not()");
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
    public String call(String function, List<String> arguments) {
        String method = switch (function) {
            case "any" -> "anyTrue(";
            case "toBits" -> precision.spell("reinterpretAs$Bitss(");
            case "fromBits" -> precision.spell("reinterpretAs$Reals(");
            default -> "lanewise(" + function.toUpperCase(Locale.ROOT) + (arguments.size() > 1 ? ", " : "");
        };
        return arguments.getFirst() + "." + method + String.join(", ", arguments.subList(1, arguments.size())) + ")";
    }
}
