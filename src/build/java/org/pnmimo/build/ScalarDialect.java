package org.pnmimo.build;

import java.util.List;

/** Plain Java, with every helper of the template written out, so that none depends on C2's inlining budget. */
record ScalarDialect(Width precision) implements Dialect {
    @Override
    public String prefix() {
        return "Scalar" + precision.suffix();
    }

    @Override
    public String header() {
        return """
                public class $Twin extends $Template {
                    private static final int LANES = 1;
                """;
    }

    /** HotSpot never compiles a method of over 8000 bytes. */
    @Override
    public int mostOperations() {
        return 400;
    }

    @Override
    public int pieceOperations() {
        return mostOperations();
    }

    @Override
    public String type(Kind kind) {
        return kind == Kind.REAL ? precision.real() : kind == Kind.BITS ? precision.bits() : "boolean";
    }

    @Override
    public String merged(Kind kind, String local) {
        return local;
    }

    @Override
    public String broadcast(Kind kind, String uniform) {
        return "((" + type(kind) + ") (" + uniform + "))";
    }

    @Override
    public String binary(String operator, String left, String right) {
        return operator.startsWith("Math.")
                ? operator + "(" + left + ", " + right + ")"
                : "(" + left + " " + operator + " " + right + ")";
    }

    @Override
    public String unary(String operator, String operand) {
        return "(" + operator + operand + ")";
    }

    @Override
    public String choose(String condition, String then, String otherwise) {
        return "(" + condition + " ? " + then + " : " + otherwise + ")";
    }

    @Override
    public String load(String array, String index) {
        return array + "[" + index + "]";
    }

    @Override
    public String store(String array, String index, String value) {
        return load(array, index) + " = " + value;
    }

    @Override
    public String call(String function, List<String> arguments) {
        String method = switch (function) {
            case "any" -> "";
            case "toBits" -> "$Real.$realToRaw$BitsBits";
            case "fromBits" -> "$Real.$bitsBitsTo$Real";
            case "sqrt" -> "($real) Math.sqrt";
            default -> "Math." + function;
        };
        return precision.spell(method) + "(" + String.join(", ", arguments) + ")";
    }
}
