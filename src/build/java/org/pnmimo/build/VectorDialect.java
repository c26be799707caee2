package org.pnmimo.build;

import java.util.List;
import java.util.Locale;

/**
 * The Vector API, with a problem in each lane. It calls {@code lanewise} and not {@code add} or {@code fma}, so that each
 * virtual call has a type profile of its own: with the JDK's shared ones, C2 boxed vectors in some runs.
 */
sealed class VectorDialect implements Dialect permits MasklessDialect {
    @Override
    public String prefix() {
        return "Vector";
    }

    @Override
    public String header() {
        return """
                import static jdk.incubator.vector.VectorOperators.*;

                import jdk.incubator.vector.*;

                final class $Twin extends $Template {
                    private static final VectorSpecies<Double> DOUBLES = VectorBackend.SPECIES;
                    private static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);
                    private static final int LANES = DOUBLES.length();
                    private static final Class<? extends DoubleVector> EXACT_DOUBLES = DoubleVector.zero(DOUBLES).getClass();
                    private static final Class<? extends LongVector> EXACT_LONGS = LongVector.zero(LONGS).getClass();
                    private static final Class<? extends VectorMask<Double>> EXACT_MASK = DOUBLES.maskType();
                """;
    }

    /** At 300 operations, C2 gave up inlining in some runs, and boxed the vectors. */
    @Override
    public int mostOperations() {
        return 150;
    }

    @Override
    public String type(Kind kind) {
        return kind == Kind.DOUBLES ? "DoubleVector" : kind == Kind.LONGS ? "LongVector" : "VectorMask<Double>";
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
            case DOUBLES -> "DoubleVector.broadcast(DOUBLES, (double) (" + uniform + "))";
            case LONGS -> "LongVector.broadcast(LONGS, " + uniform + ")";
            case MASK -> "DOUBLES.maskAll(" + uniform + ")";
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
        return "DoubleVector.fromArray(DOUBLES, " + array + ", " + index + ")";
    }

    @Override
    public String store(String array, String index, String value) {
        return value + ".intoArray(" + array + ", " + index + ")";
    }

    @Override
    public String call(String function, List<String> arguments) {
        String method = switch (function) {
            case "any" -> "anyTrue(";
            case "toBits" -> "reinterpretAsLongs(";
            case "fromBits" -> "reinterpretAsDoubles(";
            default -> "lanewise(" + function.toUpperCase(Locale.ROOT) + (arguments.size() > 1 ? ", " : "");
        };
        return arguments.getFirst() + "." + method + String.join(", ", arguments.subList(1, arguments.size())) + ")";
    }
}
