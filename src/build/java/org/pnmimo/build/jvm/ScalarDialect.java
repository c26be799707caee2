package org.pnmimo.build.jvm;

import java.util.List;
import java.util.Locale;
import org.pnmimo.build.tree.Op;
import org.pnmimo.build.tree.Type;
import org.pnmimo.build.tree.Width;

/** Plain Java, with every helper of the template written out, so that none depends on C2's inlining budget. */
record ScalarDialect(Width precision) implements Dialect {
    @Override
    public String prefix() {
        return "Scalar" + precision.suffix();
    }

    @Override
    public String header() {
        return """
                class $Twin extends $Template {
                    private static final int LANES = 1;
                """;
    }

    /** HotSpot never compiles a method of over 8000 bytes. */
    @Override
    public int mostOperations() {
        return 300;
    }

    @Override
    public int pieceOperations() {
        return mostOperations();
    }

    @Override
    public String type(Type type) {
        return type.equals(Type.REAL) ? precision.real() : type.equals(Type.BITS) ? precision.bits() : "boolean";
    }

    @Override
    public String merged(Type type, String local) {
        return local;
    }

    @Override
    public String broadcast(Type type, String uniform) {
        return "((" + type(type) + ") (" + uniform + "))";
    }

    @Override
    public String binary(Op op, String left, String right) {
        return op.symbol().isEmpty()
                ? "Math." + op.name().toLowerCase(Locale.ROOT) + "(" + left + ", " + right + ")"
                : "(" + left + " " + op.symbol() + " " + right + ")";
    }

    @Override
    public String unary(Op op, String operand) {
        return "(" + op.symbol() + operand + ")";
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
    public String call(Op function, List<String> arguments) {
        String method = switch (function) {
            case ANY -> "";
            case TO_BITS -> "$Real.$realToRaw$BitsBits";
            case FROM_BITS -> "$Real.$bitsBitsTo$Real";
            case SQRT -> "($real) Math.sqrt";
            default -> "Math." + function.name().toLowerCase(Locale.ROOT);
        };
        return precision.spell(method) + "(" + String.join(", ", arguments) + ")";
    }
}
